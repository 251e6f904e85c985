import {
  type AnyQuery,
  BATCH,
  BatchBody,
  batchResultSchema,
  commandOf,
  type Dto,
  type JsonSchema,
  queryOf,
  type Route,
  type Scope,
} from '@daybook/contract';
import { COMMAND_HANDLERS, QUERY_HANDLERS } from '@daybook/projections';

export type Method = Route extends `${infer M} /${string}` ? M : never;

/** A command or a query as HTTP sees it. */
export interface Operation {
  readonly name: string;
  readonly summary: string;
  readonly method: Method;
  /** Under `/v1`, with parameters in braces. */
  readonly path: string;
  readonly pathFields: readonly string[];
  /** Whether the other fields travel in the query string rather than in a body. */
  readonly fieldsInQuery: boolean;
  readonly status: number;
  readonly scopes: readonly Scope[];
  readonly dto: Dto;
  readonly result: JsonSchema;
  /** Undefined for a command. */
  readonly query: AnyQuery | undefined;
}

function routed(route: Route): Pick<Operation, 'method' | 'path' | 'pathFields' | 'fieldsInQuery'> {
  const [method, path] = route.split(' ') as [Method, string];
  const pathFields = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name);
  return { method, path, pathFields, fieldsInQuery: method === 'GET' || method === 'DELETE' };
}

const commands = COMMAND_HANDLERS.map(commandOf).flatMap(({ spec }): Operation[] => {
  const { name, summary, route, scopes, creates, body, result } = spec;
  const status = creates ? 201 : 200;
  return route
    ? [{ name, summary, ...routed(route), status, scopes, dto: body, result: result.json, query: undefined }]
    : [];
});

const queries = QUERY_HANDLERS.map(queryOf).map((query): Operation => {
  const { name, summary, route, scopes, params, result } = query.spec;
  return { name, summary, ...routed(route), status: 200, scopes, dto: params, result: result.json, query };
});

const batch: Operation = {
  name: BATCH,
  summary: 'Run commands of any modules in order, by default as one commit',
  ...routed('POST /commands'),
  status: 200,
  scopes: [],
  dto: BatchBody,
  result: batchResultSchema.json,
  query: undefined,
};

export const OPERATIONS: readonly Operation[] = [batch, ...commands, ...queries];
