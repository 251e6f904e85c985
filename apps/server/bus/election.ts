import { Logger } from '@nestjs/common';
import type { Message } from 'amqplib';
import type { Shift } from './shift';
import { ACCESS_REFUSED, refusalOf, RESOURCE_LOCKED } from './spare-channel';

const STANDBY_POLL_MS = 500;

/**
 * Makes one server of a book the only consumer of a queue, for exactly as long as its channel lasts. A quorum queue
 * ignores that a consumer is exclusive, so the winner is whoever first declares an exclusive queue beside it.
 */
export class Election {
  private mayLock = true;

  constructor(
    private readonly queue: string,
    private readonly lock = `${queue}.lock`,
  ) {}

  /** While another server holds the queue, it waits a little and answers false. */
  async claim(shift: Shift, receive: (message: Message) => void): Promise<boolean> {
    // Looking first spares the broker's log a refusal at each try, and heeds a consumer that takes no lock.
    const isFree = (await shift.channel.checkQueue(this.queue)).consumerCount === 0;
    if (isFree && (await this.takeLock(shift))) {
      await consume(shift, this.queue, receive);
      return true;
    }
    shift.report();
    await shift.rest(STANDBY_POLL_MS);
    return false;
  }

  private async takeLock(shift: Shift): Promise<boolean> {
    if (!this.mayLock) return true;
    const refusal = await refusalOf(shift.connection, [RESOURCE_LOCKED, ACCESS_REFUSED], (channel) =>
      channel.assertQueue(this.lock, { exclusive: true, autoDelete: true, durable: false }),
    );
    if (refusal?.code === RESOURCE_LOCKED) return false;
    if (refusal) {
      this.mayLock = false;
      new Logger('Bus').warn(
        `The broker does not let this user declare ${this.lock}. If ${this.queue} is a quorum queue, two servers may consume it at once.`,
      );
    } else {
      // The lock is deleted with its one consumer, and so with the channel.
      await consume(shift, this.lock, (stray) => shift.channel.ack(stray));
    }
    return true;
  }
}

async function consume(shift: Shift, queue: string, receive: (message: Message) => void): Promise<void> {
  await shift.channel.consume(
    queue,
    (message) => (message ? receive(message) : shift.end(new Error(`the queue ${queue} was deleted`))),
    { exclusive: true },
  );
}
