import type { EventView, PastParams } from '@daybook/contract';
import {
  commitHolding,
  type EventFilter,
  eventPages,
  type EventStore,
  parseHeader,
  type EventPage,
  readEventPage,
  type StoredEvent,
} from '@daybook/event-store';
import {
  type Aggregate,
  type Clock,
  type Instant,
  latestOf,
  ok,
  refuse,
  type Result,
  streamName,
} from '@daybook/kernel';
import type { EventCodec } from './write/event-codec';
import { isKeyStream } from './write/receipts';
import { replay } from './write/replay';
import { tipAfter } from './write/tip';

/** The end of a commit, or the start of the log. */
export interface Moment {
  readonly position: number;
  readonly recordedAt: Instant;
}

/** Reads the past straight from the log, with no read model in between. */
export class History {
  constructor(
    private readonly store: EventStore,
    private readonly codec: EventCodec,
    private readonly clock: Clock,
  ) {}

  /** The log's head, and the time as a command would see it: never before the last commit, whatever the clocks do. */
  async present(): Promise<{ head: number; now: Instant }> {
    const [last] = await this.store.readEvents({ after: 0, limit: 1, newestFirst: true });
    const now = this.clock.now();
    return last
      ? { head: last.position, now: latestOf(now, parseHeader(last.header).recordedAt) }
      : { head: 0, now };
  }

  async events(filter: EventFilter): Promise<EventView[]> {
    return (await this.store.readEvents(filter)).map((stored) => this.viewOf(stored));
  }

  /** As `events`, but it ends early at `maxBytes`, 16 MiB if left out, and says whether more may match. */
  async eventPage(filter: EventFilter): Promise<EventPage<EventView>> {
    const { events, isFull } = await readEventPage(this.store, filter);
    return { events: events.map((stored) => this.viewOf(stored)), isFull };
  }

  /** Every matching event, oldest first, without holding them all in memory. */
  async *eventPages(filter: Omit<EventFilter, 'limit' | 'newestFirst'>): AsyncGenerator<EventView[]> {
    for await (const page of eventPages(this.store, filter)) yield page.map((stored) => this.viewOf(stored));
  }

  /** The moment that a query asks for; undefined if it asks for the present. */
  async momentOf({ atPosition, knownAt }: PastParams): Promise<Result<Moment | undefined>> {
    const position = knownAt === undefined ? atPosition : await this.positionKnownAt(knownAt);
    if (position === undefined) return ok(undefined);
    const commit = await commitHolding(this.store, position);
    if (commit || position === 0) return ok(tipAfter(commit));
    return refuse('NOT_FOUND', `The log has not reached position ${position}.`);
  }

  /** The position of the last event that was recorded by then; 0 if there is none. */
  async positionKnownAt(instant: Instant): Promise<number> {
    let [known, unknown] = [0, (await this.store.head()) + 1];
    while (unknown - known > 1) {
      const middle = Math.floor((known + unknown) / 2);
      const [event] = await this.store.readEvents({ after: middle - 1, limit: 1 });
      if (event && parseHeader(event.header).recordedAt <= instant) known = middle;
      else unknown = middle;
    }
    return known;
  }

  async stateAt<State>(
    aggregate: Aggregate<State>,
    id: string,
    upTo: number,
  ): Promise<{ state: State; version: number }> {
    const stream = streamName(aggregate, id);
    const snapshot = aggregate.snapshot && (await this.store.loadSnapshot(stream));
    return replay(this.store, this.codec, { aggregate, stream, upTo, snapshot });
  }

  private viewOf({ position, header, body }: StoredEvent): EventView {
    const { type, streams, command, data } = this.codec.decode(body);
    const { recordedAt, actor, correlationId } = parseHeader(header);
    const shown = streams.filter((stream) => !isKeyStream(stream));
    return { position, type, streams: shown, recordedAt, data, metadata: { actor, command, correlationId } };
  }
}
