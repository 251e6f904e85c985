import {
  BATCH,
  type BatchResult,
  type CommandResult,
  detailsOf,
  idempotencyKeyRule,
  isTransient,
} from '@daybook/contract';
import type { Committed } from '@daybook/engine';
import type { Problem, Result } from '@daybook/kernel';
import type { Message, Options } from 'amqplib';
import { type DirectReplies, isDirect } from './direct-replies';
import { OMITTED_HEADER } from './message-limit';
import { type Delivery, KEY_HEADER, shortText } from './packet';
import { backOffAfter, type Shift } from './shift';
import { declare, type Topology } from './topology';

/** All of a message's headers must fit one frame, which a reader may limit to 4 KiB. */
const MAX_PROBLEM_BYTES = 2048;
const SHORTENED_DETAIL_LENGTH = 300;
/** Replies are encoded no further ahead of the broker than this. */
const MAX_UNCONFIRMED_BYTES = 16 * 1024 * 1024;

type Outcome = Result<Committed<unknown>>;

export interface Attempt {
  readonly delivery: Delivery;
  /** The one that the command ran under, which may be a stand-in. */
  readonly key: string | undefined;
  readonly outcome: Outcome;
}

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
  private declaring: Promise<void> | undefined;

  constructor(
    private readonly shift: Shift,
    private readonly directReplies: DirectReplies,
    private readonly topology: Topology,
  ) {
    shift.channel.on('return', ({ fields }: Message) => {
      for (const watch of this.watching) watch.returned ||= watch.queue === fields.routingKey;
    });
  }

  /** The most that a command's answer may hold; undefined if none is asked for. */
  roomForAnswer({ id, replyTo }: Delivery): number | undefined {
    return replyTo === undefined
      ? undefined
      : this.shift.limit.expected - packetOf(id, { response: 0 }).length + 1;
  }

  /** Calls `told` for each once the broker has confirmed all that had to be told. Rejects if one could not be. */
  async respondToAll(attempts: readonly Attempt[], told: (delivery: Delivery) => void): Promise<void> {
    const responses: Promise<void>[] = [];
    let unconfirmedBytes = 0;
    for (const attempt of attempts) {
      const { delivery, outcome } = attempt;
      const answer = outcome.ok ? { response: outcome.value.value } : { err: detailsOf(outcome.error) };
      const reply = delivery.replyTo === undefined ? undefined : packetOf(delivery.id, answer);
      responses.push(this.respond(attempt, reply).then(() => told(delivery)));
      unconfirmedBytes += reply?.length ?? 0;
      if (unconfirmedBytes > MAX_UNCONFIRMED_BYTES) {
        await Promise.allSettled(responses);
        unconfirmedBytes = 0;
      }
    }
    const failure = (await Promise.allSettled(responses)).find((one) => one.status === 'rejected');
    if (failure) throw failure.reason;
  }

  private async respond(attempt: Attempt, reply: Buffer | undefined): Promise<void> {
    const { delivery, outcome } = attempt;
    const problems = outcome.ok ? problemsWithin(delivery, outcome) : [outcome.error];
    const problem = outcome.ok ? partialRefusal(problems) : outcome.error;
    const { replyTo, packet } = delivery;
    const answered =
      replyTo !== undefined &&
      reply !== undefined &&
      (await this.mayReach(replyTo, problem)) &&
      (await this.reply(replyTo, attempt, reply));
    // A command that an outage left in doubt can be sent again safely only under the key that it ran under.
    if (problem && problems.some(isTransient)) await this.bury(delivery, attempt.key, problem);
    else if (problem && !(answered && packet.ok)) await this.bury(delivery, delivery.key, problem);
  }

  /** Only a refusal is worth a fresh look, as only a refusal is kept when nobody hears it. */
  private async mayReach(replyTo: string, problem: Problem | undefined): Promise<boolean> {
    if (!isDirect(replyTo)) return true;
    return problem ? this.directReplies.isListening(replyTo) : this.directReplies.wasListening(replyTo);
  }

  /** Whether the sender was told all. An answer that is too large for the broker gives way to a short one. */
  private async reply(replyTo: string, { delivery, outcome }: Attempt, whole: Buffer): Promise<boolean> {
    const { id, correlationId } = delivery;
    const room = await this.shift.limit.roomFor(whole.length);
    const fits = whole.length <= room;
    const delivered = await this.deliver(replyTo, fits ? whole : packetOf(id, shortAnswer(outcome, room)), {
      contentType: 'application/json',
      correlationId: correlationId ?? shortText(id?.toString()),
      headers: {
        'Daybook-Position': outcome.ok ? outcome.value.position : undefined,
        [OMITTED_HEADER]: fits ? undefined : true,
      },
    });
    return delivered && (fits || !outcome.ok);
  }

  /**
   * Waits until the dead queue takes the letter, since a message that is requeued instead could be dropped.
   * Other properties are left behind: `expiration`, `userId` or a `CC` header would act again on the copy.
   */
  private async bury(
    { message, correlationId }: Delivery,
    key: string | undefined,
    problem: Problem,
  ): Promise<void> {
    const { shift, topology } = this;
    const content = message.content.subarray(0, await shift.limit.roomFor(message.content.length));
    const options = {
      contentType: shortText(message.properties.contentType),
      messageId: shortText(message.properties.messageId),
      correlationId,
      headers: {
        [KEY_HEADER]: idempotencyKeyRule.read(key).ok ? key : undefined,
        [OMITTED_HEADER]: content.length < message.content.length ? true : undefined,
        'Daybook-Problem': JSON.stringify(shortDetailsOf(problem)),
      },
    };
    for (let failures = 0; !(await this.deliver(topology.dead, content, options)); failures++) {
      const refused = new Error(`the queue ${topology.dead} did not take a message`);
      shift.report(refused);
      await shift.pause(backOffAfter(failures));
      if (!shift.goesOn()) throw refused;
      await (this.declaring ??= declare(shift.connection, topology).finally(
        () => (this.declaring = undefined),
      ));
    }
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

function packetOf(id: Delivery['id'], answer: object): Buffer {
  return Buffer.from(JSON.stringify({ id, ...answer, isDisposed: true }));
}

/** A command that was applied is never answered with an error, which would invite its sender to repeat it. */
function shortAnswer(outcome: Outcome, room: number): object {
  if (!outcome.ok) return { err: shortDetailsOf(outcome.error) };
  const omitted = `The command was carried out, but its answer is larger than the ${room} bytes that the broker takes.`;
  return { response: { omitted, position: outcome.value.position } };
}

function shortDetailsOf(problem: Problem): object {
  const details = detailsOf(problem);
  if (Buffer.byteLength(JSON.stringify(details)) <= MAX_PROBLEM_BYTES) return details;
  return { ...details, detail: `${details.detail.slice(0, SHORTENED_DETAIL_LENGTH)}…`, errors: undefined };
}
