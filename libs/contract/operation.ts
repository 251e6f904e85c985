import type { Result, StreamRef } from '@daybook/kernel';
import type { Type } from '@nestjs/common';
import { Command, Query } from '@nestjs/cqrs';
import { COMMAND_HANDLER_METADATA, QUERY_HANDLER_METADATA } from '@nestjs/cqrs/dist/decorators/constants';
import type { Answer, CommandOptions, Consistency, QueryOptions, Scope } from './caller';
import type { Dto } from './dto';
import type { Input } from './input';
import type { Schema } from './schema';
import type { Session } from './session';

/** A method and a path under `/v1`. A `{name}` in the path is the DTO's field of that name. */
export type Route = `${'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'} /${string}`;

interface OperationSpec<Value> {
  /** Names it in batches, on the bus, in events' metadata and in the OpenAPI document. */
  readonly name: string;
  readonly summary: string;
  /** All are needed. The first names the operation's module. */
  readonly scopes: readonly [Scope, ...Scope[]];
  readonly result: Schema<Value>;
}

export interface CommandSpec<Body extends object = object, Value = never> extends OperationSpec<Value> {
  /** Left out for a command that only Daybook itself sends. */
  readonly route?: Route;
  /** Answers 201 rather than 200. */
  readonly creates?: boolean;
  readonly body: Dto<Body>;
  /** Scopes that this body needs besides `scopes`, such as `accounting:write` if it names an account. */
  scopesFor?(body: Body): readonly Scope[];
  /**
   * Streams that the handler will ask for and that the body names: a caller's own id above all. They are fetched
   * for the whole queue at once. It is only a hint, and one whose id is undefined is skipped.
   */
  needs?(body: Body): readonly Need[];
}

export type Need = readonly [aggregate: StreamRef[0], id: string | undefined];

export interface QuerySpec<Params extends object = object, Value = never> extends OperationSpec<Value> {
  readonly route: Route;
  readonly params: Dto<Params>;
}

export interface CommandType<Body extends object, Value> {
  new (
    body: Body,
    session: Session,
  ): Command<Result<Value>> & { readonly body: Body; readonly session: Session };
  readonly spec: CommandSpec<Body, Value>;
}

export interface QueryType<Params extends object, Value> {
  new (
    params: Params,
    consistency: Consistency,
  ): Query<Result<Value>> & { readonly params: Params; readonly consistency: Consistency };
  readonly spec: QuerySpec<Params, Value>;
}

export interface AnyCommand {
  new (body: never, session: Session): Command<Result<unknown>>;
  readonly spec: CommandSpec;
}

export interface AnyQuery {
  new (params: never, consistency: Consistency): Query<Result<unknown>>;
  readonly spec: QuerySpec;
}

/** The base of a command's class: `class Transfer extends defineCommand({ … }) {}`. */
export function defineCommand<Body extends object, Value>(
  spec: CommandSpec<Body, Value>,
): CommandType<Body, Value> {
  return class extends Command<Result<Value>> {
    static readonly spec = spec;

    constructor(
      readonly body: Body,
      readonly session: Session,
    ) {
      super();
    }
  };
}

/** The base of a query's class: `class GetAccount extends defineQuery({ … }) {}`. */
export function defineQuery<Params extends object, Value>(
  spec: QuerySpec<Params, Value>,
): QueryType<Params, Value> {
  return class extends Query<Result<Value>> {
    static readonly spec = spec;

    constructor(
      readonly params: Params,
      readonly consistency: Consistency,
    ) {
      super();
    }
  };
}

/** The handler classes among the exports of a module's `commands/index.ts` or `queries/index.ts`. */
export function handlersIn(exported: object): Type[] {
  const isHandler = (value: unknown): value is Type =>
    typeof value === 'function' &&
    [COMMAND_HANDLER_METADATA, QUERY_HANDLER_METADATA].some((key) => Reflect.hasMetadata(key, value));
  return Object.values(exported).filter(isHandler);
}

export function commandOf(handler: Type): AnyCommand {
  return Reflect.getMetadata(COMMAND_HANDLER_METADATA, handler) as AnyCommand;
}

export function queryOf(handler: Type): AnyQuery {
  return Reflect.getMetadata(QUERY_HANDLER_METADATA, handler) as AnyQuery;
}

/** What the exports of a `commands/index.ts` or a `queries/index.ts` look like as methods, by their names. */
export type Methods<Exported> = {
  [
    Name in keyof Exported & string as Exported[Name] extends AnyCommand | AnyQuery
      ? Uncapitalize<Name>
      : never
  ]: Exported[Name] extends CommandType<infer Body, infer Value>
    ? Method<Input<Body>, CommandOptions, Value>
    : Exported[Name] extends QueryType<infer Params, infer Value>
      ? Method<Input<Params>, QueryOptions, Value>
      : never;
};

/** The input may be left out where none of its fields is required. */
type Method<Given, Options, Value> =
  Partial<Given> extends Given
    ? (input?: Given, options?: Options) => Answer<Value>
    : (input: Given, options?: Options) => Answer<Value>;

export function methodNameOf(operationName: string): string {
  return operationName.charAt(0).toLowerCase() + operationName.slice(1);
}
