import type { EventView } from '@daybook/contract';
import type { Engine, History } from '@daybook/engine';
import type { EventStore } from '@daybook/event-store';
import type { Duty } from './broker';
import type { BusStatus } from './bus-status';
import type { Shift } from './shift';
import type { Topology } from './topology';

export const BUS_CHECKPOINT = 'bus';
const PAGE_EVENTS = 500;
/** How soon the writes of other processes are noticed. This one's wake the publisher at once. */
const POLL_MS = 200;
/** Saving flushes the store, so it is done seldom. A crash repeats what was published since. */
const SAVE_INTERVAL_MS = 1000;

/** Follows the log onto the exchange. The position moves only over events that the broker has confirmed. */
export class EventPublisher implements Duty {
  readonly name = 'Publishing events';
  private saved = 0;
  private savedAt = 0;

  constructor(
    private readonly engine: Engine,
    private readonly history: History,
    private readonly log: EventStore,
    private readonly topology: Topology,
    private readonly status: BusStatus,
  ) {}

  async work(shift: Shift): Promise<void> {
    while (!(await shift.claim(this.topology.publisher, (stray) => shift.channel.ack(stray)))) {
      if (!shift.goesOn()) return;
      await this.loadCheckpoint();
    }
    await this.loadCheckpoint();
    const wake = (): void => shift.wake();
    this.engine.on('flushed', wake);
    try {
      while (shift.goesOn()) {
        const published = await this.publishPage(shift);
        if (performance.now() - this.savedAt >= SAVE_INTERVAL_MS) await this.saveCheckpoint();
        if (published < PAGE_EVENTS) await shift.rest(POLL_MS);
      }
      // At a shutdown, these are the events of the last commands.
      await this.publishPage(shift);
    } finally {
      this.engine.off('flushed', wake);
      await this.saveCheckpoint();
    }
  }

  private async publishPage(shift: Shift): Promise<number> {
    const events = await this.history.events({ after: this.status.publishedPosition, limit: PAGE_EVENTS });
    const confirmed = await Promise.all(events.map((event) => this.publish(shift, event)));
    for (const [index, { position }] of events.entries()) {
      if (!confirmed[index]) throw new Error(`the broker did not confirm the event at position ${position}`);
      this.status.publishedPosition = position;
    }
    return events.length;
  }

  private publish(shift: Shift, event: EventView): Promise<boolean> {
    return shift.publish(this.topology.events, event.type, Buffer.from(JSON.stringify(event)), {
      persistent: true,
      contentType: 'application/json',
      messageId: String(event.position),
      type: event.type,
    });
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
