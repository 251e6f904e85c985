import {
  type Answer,
  type AnyCommand,
  type AnyQuery,
  type CommandOptions,
  methodNameOf,
  type Methods,
} from '@daybook/contract';
import { Injectable } from '@nestjs/common';
import { CommandGateway } from './command-gateway';
import { QueryGateway } from './query-gateway';

@Injectable()
export class Facade {
  constructor(
    protected readonly commands: CommandGateway,
    protected readonly queries: QueryGateway,
  ) {}
}

export type FacadeType<Members> = new (commands: CommandGateway, queries: QueryGateway) => Facade & Members;

/**
 * The base of a module's facade: a method for each command and query, under its name.
 * `own` names the methods that the facade writes itself, because they take more than REST does.
 */
export function facadeOf<Exported extends object, Own extends keyof Methods<Exported> = never>(
  exported: Exported,
  own: readonly Own[] = [],
): FacadeType<Omit<Methods<Exported>, Own>> {
  class ModuleFacade extends Facade {}
  for (const operation of Object.values(exported).filter(isOperation)) {
    const name = methodNameOf(operation.spec.name);
    if (own.some((one) => one === name)) continue;
    async function value(this: Facade, input: unknown = {}, options?: CommandOptions): Answer<unknown> {
      if (isQuery(operation)) return this.queries.ask(operation, input, options);
      return (await this.commands.send(operation, input, options)).map((committed) => committed.value);
    }
    Object.defineProperty(ModuleFacade.prototype, name, { value, writable: true, configurable: true });
  }
  return ModuleFacade as FacadeType<Omit<Methods<Exported>, Own>>;
}

function isOperation(value: unknown): value is AnyCommand | AnyQuery {
  return typeof value === 'function' && 'spec' in value;
}

function isQuery(operation: AnyCommand | AnyQuery): operation is AnyQuery {
  return 'params' in operation.spec;
}
