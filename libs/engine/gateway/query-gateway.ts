import {
  type AnyQuery,
  authorize,
  type Input,
  problemOf,
  type QueryOptions,
  type QueryType,
  readRequest,
} from '@daybook/contract';
import { fail, type Result } from '@daybook/kernel';
import type { QueryBus } from '@nestjs/cqrs';

/** Where every transport hands in queries: scopes and validation, then the bus. */
export class QueryGateway {
  constructor(private readonly bus: QueryBus) {}

  /** The typed entry, for facades. */
  execute<Params extends object, Value>(
    type: QueryType<Params, Value>,
    input: Input<Params>,
    options: QueryOptions = {},
  ): Promise<Result<Value>> {
    return this.ask(type, input, options) as Promise<Result<Value>>;
  }

  async ask(
    type: AnyQuery,
    input: unknown,
    { scopes, consistency = 'strong' }: QueryOptions = {},
  ): Promise<Result<unknown>> {
    const { spec } = type;
    const params = authorize(scopes, spec.scopes, spec.name).flatMap(() => readRequest(spec.params, input));
    if (!params.ok) return params;
    try {
      return await this.bus.execute(new type(params.value as never, consistency));
    } catch (error) {
      return fail(problemOf(error));
    }
  }
}
