import { ACCESS_REFUSED, type Connection, PRECONDITION_FAILED, refusalOf } from './spare-channel';

/** Marks a message whose content was left out or cut, being too large for the broker. */
export const OMITTED_HEADER = 'Daybook-Omitted';

/** RabbitMQ 4's default `max_message_size`. */
const USUAL_LIMIT = 16 * 1024 * 1024;
/** The smallest frame that AMQP allows. */
const TAKEN_ANYWHERE = 4096;

/**
 * How large a message the broker at the end of one connection takes. AMQP has no way to ask, so before a message
 * larger than any so far, a blank one at least as large is sent to no queue. A refusal names the limit.
 */
export class MessageLimit {
  private taken = TAKEN_ANYWHERE;
  private limit: number | undefined;
  private lastTrial: Promise<unknown> = Promise.resolve();

  constructor(private readonly connection: Connection) {}

  /** What a message that is yet to be made can count on, as far as is known. */
  get expected(): number {
    return Math.min(this.limit ?? Infinity, USUAL_LIMIT);
  }

  /** The lesser of that size and the limit. */
  async roomFor(bytes: number): Promise<number> {
    if (bytes > this.taken) {
      const trial = this.lastTrial.then(() => this.tryOut(bytes));
      this.lastTrial = trial.catch(() => undefined);
      await trial;
    }
    return Math.min(bytes, this.limit ?? Infinity);
  }

  private async tryOut(bytes: number): Promise<void> {
    if (bytes <= this.taken || this.limit !== undefined) return;
    // Rounded up, so that a connection makes few trials.
    const size = Math.max(bytes, Math.min(2 ** Math.ceil(Math.log2(bytes)), USUAL_LIMIT));
    // The broker checks the size before the right to publish.
    const refusal = await refusalOf(this.connection, [PRECONDITION_FAILED, ACCESS_REFUSED], (channel) => {
      channel.publish('', '', Buffer.alloc(size));
      return channel.waitForConfirms();
    });
    if (refusal?.code !== PRECONDITION_FAILED) this.taken = size;
    else this.limit = Number(/max size (\d+)/.exec(refusal.message)?.[1] ?? this.taken);
  }
}
