import { CommandGateway, Engine } from '@daybook/engine';
import { EventStore } from '@daybook/event-store';
import {
  type DynamicModule,
  Inject,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { LogFollower } from '../following/log-follower';
import { Broker } from './broker';
import { BusStatus } from './bus-status';
import { CommandConsumer } from './command-consumer';
import { EventPublisher } from './event-publisher';
import { topologyOf } from './topology';

const BUS_OPTIONS = Symbol('BusOptions');

export interface BusOptions {
  readonly amqpUrl: string;
  readonly book: string;
}

/** Commands from RabbitMQ and events to it. Needs `DaybookModule`. */
@Module({})
export class BusModule implements OnApplicationBootstrap, OnModuleDestroy {
  private broker: Broker | undefined;

  constructor(
    @Inject(BUS_OPTIONS) private readonly options: BusOptions,
    private readonly gateway: CommandGateway,
    private readonly engine: Engine,
    private readonly follower: LogFollower,
    private readonly log: EventStore,
    private readonly status: BusStatus,
  ) {}

  static register(options: BusOptions): DynamicModule {
    const providers = [BusStatus, LogFollower, { provide: BUS_OPTIONS, useValue: options }];
    return { module: BusModule, global: true, providers, exports: [BusStatus] };
  }

  async onApplicationBootstrap(): Promise<void> {
    const topology = topologyOf(this.options.book);
    this.broker = await Broker.open(this.options.amqpUrl, topology, this.status);
    this.broker.assign(new CommandConsumer(this.gateway, this.engine, this.log, this.broker, topology));
    this.broker.assign(new EventPublisher(this.follower, this.log, topology, this.status));
  }

  /** The first hook of a shutdown, so the engine and the log are still open while the bus drains. */
  async onModuleDestroy(): Promise<void> {
    await this.broker?.close();
  }
}
