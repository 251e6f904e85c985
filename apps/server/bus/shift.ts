import type { ConfirmChannel, Options } from 'amqplib';
import { Spell } from '../following/spell';
import type { MessageLimit } from './message-limit';
import type { Connection } from './spare-channel';

const FIRST_BACK_OFF_MS = 100;
const MAX_BACK_OFF_MS = 5000;

export function backOffAfter(failures: number): number {
  return Math.min(FIRST_BACK_OFF_MS * 2 ** failures, MAX_BACK_OFF_MS);
}

/** A spell of work on one channel. When it ends, the broker requeues whatever was not acknowledged, in order. */
export class Shift extends Spell {
  /** Why the broker ended it. */
  fault: Error | undefined;

  constructor(
    readonly connection: Connection,
    readonly channel: ConfirmChannel,
    readonly limit: MessageLimit,
    /** Tells the log and health what holds the work up; with no argument, that nothing does. */
    readonly report: (trouble?: unknown) => void,
  ) {
    super();
    channel.on('error', (error: Error) => this.end(error));
    channel.on('close', () => this.end());
  }

  override end(fault?: Error): void {
    this.fault ??= fault;
    super.end();
  }

  /** Whether the broker confirmed the message. Ask `limit` first: one that is too large closes the channel. */
  publish(exchange: string, routingKey: string, content: Buffer, options: Options.Publish): Promise<boolean> {
    return new Promise((resolve) => {
      this.channel.publish(exchange, routingKey, content, options, (error) => resolve(!error));
    });
  }
}
