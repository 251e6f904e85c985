import type { EventView } from '@daybook/contract';
import type { EventStore } from '@daybook/event-store';
import type { LogFollower, Recipient } from '../following/log-follower';
import type { Duty } from './broker';
import type { BusStatus } from './bus-status';
import { Election } from './election';
import { OMITTED_HEADER } from './message-limit';
import type { Shift } from './shift';
import type { Topology } from './topology';

export const BUS_CHECKPOINT = 'bus';
/** Saving flushes the store, so it is done seldom. A crash repeats what was published since. */
const SAVE_INTERVAL_MS = 1000;

/** Follows the log onto the exchange. The position moves only over events that the broker has confirmed. */
export class EventPublisher implements Duty {
  readonly name = 'Publishing events';
  private readonly election: Election;
  private saved = 0;
  private savedAt = 0;

  constructor(
    private readonly follower: LogFollower,
    private readonly log: EventStore,
    private readonly topology: Topology,
    private readonly status: BusStatus,
  ) {
    this.election = new Election(topology.publisher);
  }

  async work(shift: Shift): Promise<void> {
    do {
      await this.loadCheckpoint();
      if (!shift.goesOn()) return;
    } while (!(await this.election.claim(shift, (stray) => shift.channel.ack(stray))));
    await this.loadCheckpoint();
    const exchange: Recipient = {
      position: () => this.status.publishedPosition,
      take: (events) => this.publishPage(shift, events),
    };
    try {
      await this.follower.follow(exchange, shift);
      // At a shutdown, these are the events of the last commands.
      await this.follower.handPage(exchange);
    } finally {
      await this.saveCheckpoint();
    }
  }

  private async publishPage(shift: Shift, events: readonly EventView[]): Promise<void> {
    const messages = events.map((event) => ({ event, content: encode(event) }));
    const room = await shift.limit.roomFor(Math.max(0, ...messages.map(({ content }) => content.length)));
    const confirmed = await Promise.all(
      messages.map(({ event, content }) =>
        this.publish(shift, event, content.length <= room ? content : undefined),
      ),
    );
    for (const [index, { position }] of events.entries()) {
      if (!confirmed[index]) throw new Error(`the broker did not confirm the event at position ${position}`);
      this.status.publishedPosition = position;
    }
    if (performance.now() - this.savedAt >= SAVE_INTERVAL_MS) await this.saveCheckpoint();
    shift.report();
  }

  /** An event that is too large for the broker keeps its place in the order, without its streams and data. */
  private publish(shift: Shift, event: EventView, whole: Buffer | undefined): Promise<boolean> {
    return shift.publish(
      this.topology.events,
      event.type,
      whole ?? encode({ ...event, streams: [], data: null }),
      {
        persistent: true,
        contentType: 'application/json',
        messageId: String(event.position),
        type: event.type,
        headers: whole ? {} : { [OMITTED_HEADER]: true },
      },
    );
  }

  private async loadCheckpoint(): Promise<void> {
    this.saved = await this.log.loadCheckpoint(BUS_CHECKPOINT);
    this.status.publishedPosition = Math.max(this.status.publishedPosition, this.saved);
  }

  private async saveCheckpoint(): Promise<void> {
    const position = this.status.publishedPosition;
    if (position === this.saved) return;
    await this.log.saveCheckpoint(BUS_CHECKPOINT, position);
    this.saved = position;
    this.savedAt = performance.now();
  }
}

function encode(event: object): Buffer {
  return Buffer.from(JSON.stringify(event));
}
