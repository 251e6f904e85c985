import type { Writable } from 'node:stream';
import { problemOf } from '@daybook/contract';
import { History } from '@daybook/engine';
import { EventStore } from '@daybook/event-store';
import { ok, refuse, type Result } from '@daybook/kernel';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { SHUTTING_DOWN } from '../http/drain';
import { HttpLimits } from '../http/limits';
import { Feed, type FeedSource } from './feed';
import { HeadWatcher } from './head-watcher';
import type { FollowEventsParams } from './params';

/** The open feeds: bounded in number, and ended when the server stops. */
@Injectable()
export class LiveFeeds implements OnModuleDestroy {
  private readonly logger = new Logger('LiveFeeds');
  private readonly open = new Set<Feed>();
  private readonly source: FeedSource;
  private stopped = false;

  constructor(
    history: History,
    log: EventStore,
    private readonly limits: HttpLimits,
  ) {
    this.source = { history, watcher: new HeadWatcher(log), heartbeatMs: limits.heartbeatSeconds * 1000 };
  }

  get count(): number {
    return this.open.size;
  }

  /** Whether one more feed would be taken now. */
  admit(): Result<undefined> {
    const { feedLimit } = this.limits;
    if (this.stopped) return SHUTTING_DOWN;
    return this.count < feedLimit
      ? ok()
      : refuse('OVERLOADED', `At most ${feedLimit} live feeds may be open at once.`);
  }

  /** Ask `admit` first. `isAllowed` is asked throughout, so that revoking a key ends its feeds. */
  start(params: FollowEventsParams, out: Writable, isAllowed: () => boolean): void {
    const feed = new Feed(this.source, out, isAllowed);
    this.open.add(feed);
    void feed
      .run(params)
      .catch((error: unknown) => this.logger.warn(`A live feed was ended. ${problemOf(error).detail}`))
      .finally(() => this.open.delete(feed));
  }

  onModuleDestroy(): void {
    this.stopped = true;
    for (const feed of this.open) feed.end();
  }
}
