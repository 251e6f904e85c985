import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { EventView } from '@daybook/contract';
import type { History } from '@daybook/engine';
import { searchEvents } from '@daybook/projections';
import type { HeadWatcher } from './head-watcher';
import type { FollowEventsParams } from './params';

const PAGE_EVENTS = 100;
/** A client that takes nothing for this many heartbeats gives up its place. */
const STALLED_HEARTBEATS = 4;
const HEARTBEAT = ': heartbeat\n\n';

export interface FeedSource {
  readonly history: Pick<History, 'eventPage'>;
  readonly watcher: Pick<HeadWatcher, 'now' | 'next'>;
  readonly heartbeatMs: number;
}

/** One client's stream of server-sent events. It reads the log only as fast as the client takes it. */
export class Feed {
  private readonly ending = new AbortController();
  private wroteAt = performance.now();

  constructor(
    private readonly source: FeedSource,
    private readonly out: Writable,
    private readonly isAllowed: () => boolean,
  ) {
    out.once('close', () => this.end());
  }

  end(): void {
    this.ending.abort();
  }

  /** Resolves when the feed is over, and rejects if the log cannot be read. Either way the stream is ended. */
  async run(params: FollowEventsParams): Promise<void> {
    try {
      await this.follow(params);
    } finally {
      // What a stalled client has not taken would otherwise hold the connection open.
      if (this.out.writableNeedDrain) this.out.destroy();
      else this.out.end();
    }
  }

  private async follow({
    after = 0,
    stream,
    type,
    limit: left = Infinity,
  }: FollowEventsParams): Promise<void> {
    const { history, watcher, heartbeatMs } = this.source;
    let head = await watcher.now();
    while (left > 0 && this.isOpen && this.isAllowed()) {
      if (performance.now() - this.wroteAt >= heartbeatMs) await this.write(HEARTBEAT);
      if (after >= head) {
        head = await watcher.next();
        continue;
      }
      const limit = Math.min(left, PAGE_EVENTS);
      let sent = 0;
      for await (const event of searchEvents(history, { after, upTo: head, stream, type, limit })) {
        await this.write(serverSent(event));
        after = event.position;
        if (++sent === limit || this.ending.signal.aborted) break;
      }
      // A short page means that nothing more matches up to the head, so no stretch is searched twice.
      if (sent < limit) after = head;
      left -= sent;
      await yieldToEventLoop();
    }
  }

  private get isOpen(): boolean {
    return !this.ending.signal.aborted && !this.out.destroyed;
  }

  private async write(text: string): Promise<void> {
    this.wroteAt = performance.now();
    if (!this.isOpen || this.out.write(text)) return;
    const stalled = setTimeout(() => this.end(), STALLED_HEARTBEATS * this.source.heartbeatMs);
    await once(this.out, 'drain', { signal: this.ending.signal }).catch(() => this.end());
    clearTimeout(stalled);
  }
}

/** Without an `event` name, so that a browser's `onmessage` gets every type. */
function serverSent(event: EventView): string {
  return `id: ${event.position}\ndata: ${JSON.stringify(event)}\n\n`;
}
