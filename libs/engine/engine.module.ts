import { commandOf } from '@daybook/contract';
import { EventStore } from '@daybook/event-store';
import { Clock } from '@daybook/kernel';
import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { CommandBus, CqrsModule, QueryBus } from '@nestjs/cqrs';
import { CommandGateway } from './gateway/command-gateway';
import { QueryGateway } from './gateway/query-gateway';
import { History } from './history';
import { Engine } from './write/engine';
import type { EngineOptions } from './write/engine-options';
import type { EventCodec } from './write/event-codec';

export interface EngineSetup {
  readonly codec: EventCodec;
  readonly commandHandlers: readonly Type[];
  readonly options: EngineOptions;
}

/** Needs an `EventStore` from a global module. */
@Module({})
export class EngineModule {
  static register({ codec, commandHandlers, options }: EngineSetup): DynamicModule {
    const providers = [
      { provide: Clock, useValue: options.clock },
      {
        provide: Engine,
        inject: [EventStore],
        useFactory: (store: EventStore) => new Engine(store, codec, options).start(),
      },
      {
        provide: History,
        inject: [EventStore],
        useFactory: (store: EventStore) => new History(store, codec, options.clock),
      },
      {
        provide: CommandGateway,
        inject: [Engine, CommandBus],
        useFactory: (engine: Engine, bus: CommandBus) =>
          new CommandGateway(engine, bus, commandHandlers.map(commandOf)),
      },
      { provide: QueryGateway, inject: [QueryBus], useFactory: (bus: QueryBus) => new QueryGateway(bus) },
    ];
    return { module: EngineModule, global: true, imports: [CqrsModule], providers, exports: providers };
  }
}
