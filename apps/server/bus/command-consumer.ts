import { BUILT_IN_ACTORS, isTransient, problemOf } from '@daybook/contract';
import type { CommandGateway, Engine } from '@daybook/engine';
import { fail, type Problem, ProblemError } from '@daybook/kernel';
import type { Message } from 'amqplib';
import { isCorrelationId } from '../correlation-id';
import type { Broker, Duty } from './broker';
import { DirectReplies } from './direct-replies';
import { commandsOf, type Delivery, readDelivery } from './packet';
import { type Outcome, problemsWithin, Responder } from './responder';
import type { Shift } from './shift';
import { StandInKeys } from './stand-in-keys';
import type { Topology } from './topology';

/** Bounds the inbox, and so a wave and the commands that share one flush of the log. */
const PREFETCH = 256;
const IDLE_REST_MS = 60_000;

interface Attempt {
  readonly delivery: Delivery;
  readonly standInKey: string | undefined;
  readonly outcome: Outcome;
}

/**
 * Takes commands from the queue in waves: what has arrived is handed to the engine together and in order, and the
 * next wave starts only when this one is settled, so that nothing behind it overtakes a command that meets an outage.
 */
export class CommandConsumer implements Duty {
  readonly name = 'Taking commands';
  private readonly standInKeys = new StandInKeys();

  constructor(
    private readonly gateway: CommandGateway,
    private readonly engine: Engine,
    private readonly broker: Broker,
    private readonly topology: Topology,
  ) {}

  async work(shift: Shift): Promise<void> {
    const inbox: Delivery[] = [];
    const receive = (message: Message): void => {
      inbox.push(readDelivery(message));
      shift.wake();
    };
    await shift.channel.prefetch(PREFETCH);
    while (!(await shift.claim(this.topology.commands, receive))) if (!shift.goesOn()) return;
    const directReplies = new DirectReplies(() => this.broker.connectAside());
    const responder = new Responder(shift, directReplies, this.topology.dead);
    try {
      while (shift.goesOn()) {
        if (inbox.length === 0) await shift.rest(IDLE_REST_MS);
        else await this.settle(await Promise.all(this.startWave(inbox)), shift, responder);
      }
    } finally {
      await directReplies.close();
    }
  }

  private startWave(inbox: Delivery[]): Promise<Attempt>[] {
    const wave: Promise<Attempt>[] = [];
    for (const delivery of inbox) {
      // If the engine turned a large batch away, it might still take the small command behind it.
      if (wave.length > 0 && !this.engine.admit(commandsOf(delivery.packet)?.length ?? 1).ok) break;
      wave.push(this.attempt(delivery));
      // Such a batch looks up its key before its commands join the engine's queue.
      if (delivery.packet.ok && delivery.packet.value.data.atomic === false) break;
    }
    inbox.splice(0, wave.length);
    return wave;
  }

  private async attempt(delivery: Delivery): Promise<Attempt> {
    const { packet, message, correlationId } = delivery;
    const standInKey = delivery.lacksKey ? this.standInKeys.keyFor(message) : undefined;
    if (!packet.ok) return { delivery, standInKey, outcome: packet };
    const outcome = await this.gateway
      .sendNamed(packet.value.pattern, packet.value.data, {
        actor: BUILT_IN_ACTORS.bus,
        idempotencyKey: delivery.key ?? standInKey,
        correlationId: isCorrelationId(correlationId) ? correlationId : undefined,
      })
      .catch((error: unknown) => fail(problemOf(error)));
    return { delivery, standInKey, outcome };
  }

  /** Acknowledges what is final. If anything is not, it throws, which ends the shift and so requeues the rest. */
  private async settle(wave: readonly Attempt[], shift: Shift, responder: Responder): Promise<void> {
    let outage: Problem | undefined;
    const final = wave.filter(({ delivery, outcome }) => {
      const problems = outcome.ok ? problemsWithin(delivery, outcome) : [outcome.error];
      outage ??= problems.find(isTransient);
      // A refusal behind a command that met an outage may be only for want of that command.
      return !outage || problems.length === 0;
    });
    const unacknowledged = new Set(wave);
    const settled = await Promise.allSettled(
      final.map(async (attempt) => {
        await responder.respond(attempt.delivery, attempt.outcome);
        shift.channel.ack(attempt.delivery.message);
        unacknowledged.delete(attempt);
      }),
    );
    for (const { delivery, standInKey } of unacknowledged) {
      if (standInKey !== undefined) this.standInKeys.keep(delivery.message, standInKey);
    }
    if (outage) throw new ProblemError(outage);
    const failure = settled.find((one) => one.status === 'rejected');
    if (failure) throw failure.reason;
  }
}
