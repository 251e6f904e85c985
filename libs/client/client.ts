import type { AccessView, Route } from '@daybook/contract';
import type { Result } from '../kernel/result';
import {
  type ClientOptions,
  type ClientProblem,
  type CommandOptions,
  Connection,
  type QueryOptions,
} from './connection';
import { type FeedOptions, type FeedParams, follow } from './feed';
import { requestOf } from './request';
import { COMMAND_ROUTES, QUERY_ROUTES } from './routes';
import type {
  Answer,
  BatchCommand,
  BatchOutcome,
  CommandName,
  InputOf,
  LoggedEvent,
  QueryName,
  ValueOf,
} from './types';

type Method<Name extends CommandName | QueryName, Options> =
  Partial<InputOf<Name>> extends InputOf<Name>
    ? (input?: InputOf<Name>, options?: Options) => Answer<ValueOf<Name>>
    : (input: InputOf<Name>, options?: Options) => Answer<ValueOf<Name>>;

type Commands = { readonly [Name in CommandName as Uncapitalize<Name>]: Method<Name, CommandOptions> };
type Queries = { readonly [Name in QueryName as Uncapitalize<Name>]: Method<Name, QueryOptions> };

interface Paged {
  readonly next: string | null;
}

type List<Params, Page> = (params: Params, options?: QueryOptions) => Answer<Page>;

/** A method for each command and query, as on the facades. They need no `this`. */
export interface Client extends Commands, Queries {
  /** Runs commands in order, by default as one commit. Each result has the type of its command's. */
  readonly batch: <const Names extends readonly CommandName[]>(
    body: {
      readonly commands: {
        readonly [At in keyof Names]: { readonly command: Names[At] } & BatchCommand<NoInfer<Names[At]>>;
      };
      readonly atomic?: boolean;
    },
    options?: CommandOptions,
  ) => Answer<BatchOutcome<Names>>;

  /** The name and the scopes of this client's key. */
  readonly getAccess: (options?: Pick<QueryOptions, 'signal'>) => Answer<AccessView>;

  /** Each page of a list, asked for when the one before has been taken. A refusal is thrown as a `ProblemError`. */
  readonly pages: <Params, Page extends Paged>(
    list: List<Params, Page>,
    params?: NoInfer<Params>,
    options?: QueryOptions,
  ) => AsyncGenerator<Page, void>;

  /** Each item of those pages: `for await (const order of client.each(client.listOrders, { status: 'OPEN' }))`. */
  readonly each: <Params, Item>(
    list: List<Params, Paged & { readonly items: readonly Item[] }>,
    params?: NoInfer<Params>,
    options?: QueryOptions,
  ) => AsyncGenerator<Item, void>;

  /** The live feed, resumed after a break. */
  readonly followEvents: (params?: FeedParams, options?: FeedOptions) => AsyncGenerator<LoggedEvent, void>;
}

export function createClient(options: ClientOptions): Client {
  const connection = new Connection(options);
  const command =
    (route: Route) =>
    async (input: object = {}, given: CommandOptions = {}): Answer<unknown> => {
      const request = requestOf(route, input);
      return request.ok
        ? connection.command(request.value, given)
        : (request as Result<never, ClientProblem>);
    };
  const query =
    (route: Route) =>
    async (input: object = {}, { consistency, signal }: QueryOptions = {}): Answer<unknown> => {
      const request = requestOf(route, input, { consistency });
      return request.ok ? connection.query(request.value, signal) : (request as Result<never, ClientProblem>);
    };
  return {
    ...(methodsOf(COMMAND_ROUTES, command) as Commands & Pick<Client, 'batch'>),
    ...(methodsOf(QUERY_ROUTES, query) as Queries),
    getAccess: (given) => query('GET /access')({}, given) as Answer<AccessView>,
    pages,
    async *each(list, params, given) {
      for await (const { items } of pages(list, params, given)) yield* items;
    },
    followEvents: (params = {}, given = {}) => follow(connection, params, given),
  };
}

function methodsOf(routes: Readonly<Record<string, Route>>, method: (route: Route) => unknown): object {
  return Object.fromEntries(Object.entries(routes).map(([name, route]) => [name, method(route)]));
}

async function* pages<Params, Page extends Paged>(
  list: List<Params, Page>,
  params?: Params,
  options?: QueryOptions,
): AsyncGenerator<Page, void> {
  for (let asked = { ...params } as Params; ;) {
    const page = (await list(asked, options)).orThrow();
    yield page;
    if (page.next === null) return;
    asked = { ...asked, cursor: page.next };
  }
}
