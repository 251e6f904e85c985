import { EventStore } from '@daybook/event-store';
import { type DynamicModule, Module } from '@nestjs/common';
import { LogFollower } from '../following/log-follower';
import { Webhooks } from './webhooks';
import { readEndpoints } from './webhooks-file';

export interface WebhooksOptions {
  readonly webhooksFile: string;
  readonly book: string;
}

/** Posts events to the endpoints that a file lists. Needs `DaybookModule`. */
@Module({})
export class WebhooksModule {
  /** Throws `UnusableWebhooksFile`. */
  static register({ webhooksFile, book }: WebhooksOptions): DynamicModule {
    const endpoints = readEndpoints(webhooksFile);
    // A server with no endpoints must not become the one that delivers.
    if (endpoints.length === 0) return { module: WebhooksModule };
    const webhooks = {
      provide: Webhooks,
      inject: [EventStore, LogFollower],
      useFactory: (log: EventStore, follower: LogFollower) => new Webhooks(endpoints, book, log, follower),
    };
    return { module: WebhooksModule, global: true, providers: [LogFollower, webhooks], exports: [Webhooks] };
  }
}
