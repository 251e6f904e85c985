import {
  BATCH,
  type BatchResult,
  type CommandResult,
  detailsOf,
  idempotencyKeyRule,
} from '@daybook/contract';
import type { Committed } from '@daybook/engine';
import type { Problem, Result } from '@daybook/kernel';
import type { Message, Options } from 'amqplib';
import { type DirectReplies, isDirect } from './direct-replies';
import { type Delivery, KEY_HEADER, shortText } from './packet';
import type { Shift } from './shift';

/** All of a message's headers must fit one frame, which a reader may limit to 4 KiB. */
const MAX_PROBLEM_BYTES = 2048;
const SHORTENED_DETAIL_LENGTH = 300;

export type Outcome = Result<Committed<unknown>>;

/** The problems inside the answer to a batch that is not atomic, each with its index. */
export function problemsWithin({ packet }: Delivery, outcome: Outcome): Problem[] {
  const isBatch = packet.ok && packet.value.pattern === BATCH;
  const results: readonly CommandResult[] =
    isBatch && outcome.ok ? (outcome.value.value as BatchResult).results : [];
  return results.flatMap((result, index) => (result.ok ? [] : [{ ...result.problem, index }]));
}

/** Tells the outcome of a message to its sender, or else to the dead queue. */
export class Responder {
  /** The broker returns a message that has no queue before it confirms it. */
  private readonly watching = new Set<{ readonly queue: string; returned: boolean }>();

  constructor(
    private readonly shift: Shift,
    private readonly directReplies: DirectReplies,
    private readonly deadQueue: string,
  ) {
    shift.channel.on('return', ({ fields }: Message) => {
      for (const watch of this.watching) watch.returned ||= watch.queue === fields.routingKey;
    });
  }

  /** Resolves once the broker has confirmed all that had to be told. */
  async respond(delivery: Delivery, outcome: Outcome): Promise<void> {
    const problem = outcome.ok ? partialRefusal(problemsWithin(delivery, outcome)) : outcome.error;
    const { replyTo, packet } = delivery;
    const answered =
      replyTo !== undefined &&
      (await this.mayReach(replyTo, problem)) &&
      (await this.reply(replyTo, delivery, outcome));
    if (problem && !(answered && packet.ok)) await this.bury(delivery, problem);
  }

  /** Only a refusal is worth a fresh look, as only a refusal is kept when nobody hears it. */
  private async mayReach(replyTo: string, problem: Problem | undefined): Promise<boolean> {
    if (!isDirect(replyTo)) return true;
    return problem ? this.directReplies.isListening(replyTo) : this.directReplies.wasListening(replyTo);
  }

  private reply(replyTo: string, { id, correlationId }: Delivery, outcome: Outcome): Promise<boolean> {
    const answer = outcome.ok ? { response: outcome.value.value } : { err: detailsOf(outcome.error) };
    return this.deliver(replyTo, Buffer.from(JSON.stringify({ id, ...answer, isDisposed: true })), {
      contentType: 'application/json',
      correlationId: correlationId ?? shortText(id?.toString()),
      headers: outcome.ok ? { 'Daybook-Position': outcome.value.position } : {},
    });
  }

  /** Other properties are left behind: `expiration`, `userId` or a `CC` header would act again on the copy. */
  private async bury({ message, key, correlationId }: Delivery, problem: Problem): Promise<void> {
    const stored = await this.deliver(this.deadQueue, message.content, {
      contentType: shortText(message.properties.contentType),
      messageId: shortText(message.properties.messageId),
      correlationId,
      headers: {
        [KEY_HEADER]: idempotencyKeyRule.read(key).ok ? key : undefined,
        'Daybook-Problem': headerOf(problem),
      },
    });
    if (!stored) throw new Error(`the queue ${this.deadQueue} did not take a message`);
  }

  /** Whether a queue took the message. RabbitMQ cannot say so of a direct reply, and would return every one. */
  private async deliver(queue: string, content: Buffer, options: Options.Publish): Promise<boolean> {
    const watch = { queue, returned: false };
    this.watching.add(watch);
    try {
      const mandatory = !isDirect(queue);
      return (
        (await this.shift.publish('', queue, content, { ...options, persistent: true, mandatory })) &&
        !watch.returned
      );
    } finally {
      this.watching.delete(watch);
    }
  }
}

function partialRefusal(problems: readonly Problem[]): Problem | undefined {
  const [first] = problems;
  const preface = `The batch is not atomic: ${problems.length} of its commands were refused, and any others applied.`;
  return first && { ...first, detail: `${preface} The first refusal: ${first.detail}` };
}

function headerOf(problem: Problem): string {
  const details = detailsOf(problem);
  const whole = JSON.stringify(details);
  if (Buffer.byteLength(whole) <= MAX_PROBLEM_BYTES) return whole;
  return JSON.stringify({
    ...details,
    detail: `${details.detail.slice(0, SHORTENED_DETAIL_LENGTH)}…`,
    errors: undefined,
  });
}
