import { DEFAULT_ENGINE_OPTIONS, Engine, EngineModule, type EngineOptions } from '@daybook/engine';
import { EventStore, openEventStore } from '@daybook/event-store';
import { type ProductDefinitionValidator, ProductDefinitionValidators } from '@daybook/inventory';
import {
  type BookLocation,
  COMMAND_HANDLERS,
  EVENT_CODEC,
  FEATURES,
  ProjectionMonitor,
  PROJECTIONS,
  ProjectionsModule,
  Scheduler,
} from '@daybook/projections';
import { openReadStore, ReadStore } from '@daybook/read-store';
import {
  type DynamicModule,
  Module,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
} from '@nestjs/common';

export const DEFAULT_LOCATION = { data: './data', book: 'main', threads: true } as const;

export interface DaybookOptions extends Partial<BookLocation>, Partial<EngineOptions> {
  /** Stores of your own making, used instead of those that the location names. Daybook closes them. */
  readonly stores?: { readonly log: EventStore; readonly views: ReadStore };
  /** Your own rules for instances. A provider can add more by injecting `ProductDefinitionValidators`. */
  readonly productValidators?: readonly ProductDefinitionValidator[];
}

@Module({})
class StoresModule {}

/** One book inside a Nest application, with no transport. The facades can be injected anywhere. */
@Module({})
export class DaybookModule implements OnApplicationBootstrap, OnApplicationShutdown {
  constructor(
    private readonly engine: Engine,
    private readonly scheduler: Scheduler,
    private readonly projections: ProjectionMonitor,
    private readonly log: EventStore,
    private readonly views: ReadStore,
  ) {}

  static forRoot(options: DaybookOptions = {}): DynamicModule {
    const { stores, productValidators = [] } = options;
    const location = withDefaults<BookLocation>(DEFAULT_LOCATION, options, [
      'data',
      'book',
      'threads',
      'postgresUrl',
      'eventStoreUrl',
      'mongoUrl',
    ]);
    const engineOptions = withDefaults(DEFAULT_ENGINE_OPTIONS, options, [
      'clock',
      'newId',
      'backOff',
      'queueLimit',
      'cacheSize',
    ]);
    const storeProviders = [
      { provide: EventStore, useFactory: async () => stores?.log ?? openEventStore(location) },
      // After the log, so that a book of a newer format is refused before anything of it is touched.
      {
        provide: ReadStore,
        inject: [EventStore],
        useFactory: async () => stores?.views ?? openReadStore(location),
      },
    ];
    const modules = FEATURES.map(({ module }) => module);
    return {
      module: DaybookModule,
      global: true,
      imports: [
        { module: StoresModule, global: true, providers: storeProviders, exports: storeProviders },
        EngineModule.register({
          codec: EVENT_CODEC,
          commandHandlers: COMMAND_HANDLERS,
          options: engineOptions,
        }),
        ProjectionsModule.register(location.threads && !stores ? location : undefined),
        ...modules,
      ],
      providers: [
        {
          provide: Symbol('productValidators'),
          inject: [ProductDefinitionValidators],
          useFactory: (validators: ProductDefinitionValidators) => validators.register(...productValidators),
        },
      ],
      exports: modules,
    };
  }

  onApplicationBootstrap(): void {
    this.scheduler.start(PROJECTIONS);
  }

  /** Nest calls this once the HTTP server has answered its last request. */
  async onApplicationShutdown(): Promise<void> {
    await this.scheduler.stop();
    await this.engine.close();
    await this.projections.stop();
    await Promise.all([this.log.close(), this.views.close()]);
  }
}

function withDefaults<T extends object>(defaults: T, given: Partial<T>, keys: readonly (keyof T)[]): T {
  return Object.fromEntries(keys.map((key) => [key, given[key] ?? defaults[key]])) as T;
}
