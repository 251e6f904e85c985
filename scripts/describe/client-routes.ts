import { methodNameOf } from '@daybook/contract';
import { type Operation, OPERATIONS } from '../../apps/server/http/operations';

/** The source of the client's table, which spares it loading the definitions and with them Nest. */
export function clientRoutes(): string {
  const table = (operations: readonly Operation[]): string =>
    operations.map(({ name, method, path }) => `${methodNameOf(name)}: '${method} ${path}',`).join('\n');
  return `// Written by \`npm run describe\`, from the operations' definitions.

export const COMMAND_ROUTES = {
${table(OPERATIONS.filter(({ query }) => !query))}
} as const;

export const QUERY_ROUTES = {
${table(OPERATIONS.filter(({ query }) => query))}
} as const;
`;
}
