import {
  type AccessView,
  type Answer,
  type Client,
  createClient,
  type InputOf,
  ProblemError,
  type QueryName,
  type QueryOptions,
  type ValueOf,
} from '@daybook/client';
import { access, noteRefusal } from './access';

/** What each of the client's queries takes and answers, by the name of its method. */
export type Queries = {
  [Name in QueryName as Uncapitalize<Name>]: { input: InputOf<Name>; value: ValueOf<Name> };
};

/** Puts a query for one piece of work that can be called off. A refusal is thrown as a `ProblemError`. */
export interface Ask {
  <Name extends keyof Queries>(name: Name, input: Queries[Name]['input']): Promise<Queries[Name]['value']>;
  readonly access: () => Promise<AccessView>;
}

type QueryMethods = {
  [Name in keyof Queries]: (
    input: Queries[Name]['input'],
    options: QueryOptions,
  ) => Answer<Queries[Name]['value']>;
};

/** Someone is watching, and would rather hear of trouble than wait. */
const RETRIES = 1;

export function connect(): Client {
  const apiKey = access.get().key ?? undefined;
  return createClient({ url: new URL('v1', location.href), apiKey, retries: RETRIES });
}

export function askUntil(signal: AbortSignal): Ask {
  const { key } = access.get();
  const client = connect();
  const queries: QueryMethods = client;
  async function taken<Value>(answer: Answer<Value>): Promise<Value> {
    const result = await answer;
    if (!result.ok && result.error.code === 'UNAUTHENTICATED') noteRefusal(key);
    return result.orThrow();
  }
  const ask = <Name extends keyof Queries>(
    name: Name,
    input: Queries[Name]['input'],
  ): Promise<Queries[Name]['value']> => taken(queries[name](input, { signal }));
  return Object.assign(ask, { access: () => taken(client.getAccess({ signal })) });
}

/** For `catch`: turns these refusals into `undefined`. */
export function unless(...codes: readonly string[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ProblemError && codes.includes(error.code)) return undefined;
    throw error;
  };
}
