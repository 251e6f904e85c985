import { BUILT_IN_ACTORS, isTransient, problemOf } from '@daybook/contract';
import type { CommandGateway, Engine } from '@daybook/engine';
import type { EventStore } from '@daybook/event-store';
import { fail, type Problem, ProblemError } from '@daybook/kernel';
import type { Message } from 'amqplib';
import { isCorrelationId } from '../correlation-id';
import type { Broker, Duty } from './broker';
import { DirectReplies } from './direct-replies';
import { Election } from './election';
import { commandsOf, type Delivery, readDelivery } from './packet';
import { type Attempt, problemsWithin, Responder } from './responder';
import { backOffAfter, type Shift } from './shift';
import { StandInKeys } from './stand-in-keys';
import type { Topology } from './topology';

/** Bounds the inbox, and so a wave and the commands that share one flush of the log. */
const PREFETCH = 256;
const IDLE_REST_MS = 1000;
/** After this many waves in a row that met an outage, a server that cannot even read the log makes way. */
const MAKE_WAY_AFTER = 5;

/** The messages that are not acknowledged yet, in the queue's order, each with its stand-in key if it needs one. */
type Inbox = Map<Delivery, string | undefined>;

/**
 * Takes commands from the queue in waves: what has arrived is handed to the engine together and in order, and the
 * next wave starts only when this one is settled, so that nothing behind it overtakes a command that meets an outage.
 * Such a command stays in the inbox, because a quorum queue drops a message that is returned to it too often.
 */
export class CommandConsumer implements Duty {
  readonly name = 'Taking commands';
  private readonly standInKeys = new StandInKeys();
  private readonly election: Election;

  constructor(
    private readonly gateway: CommandGateway,
    private readonly engine: Engine,
    private readonly log: EventStore,
    private readonly broker: Broker,
    private readonly topology: Topology,
  ) {
    this.election = new Election(topology.commands);
  }

  async work(shift: Shift): Promise<void> {
    const inbox: Inbox = new Map();
    const receive = (message: Message): void => {
      const delivery = readDelivery(message);
      inbox.set(delivery, delivery.lacksKey ? this.standInKeys.keyFor(message) : undefined);
      shift.wake();
    };
    await shift.channel.prefetch(PREFETCH);
    do {
      // A server that cannot read the log does not stand for election.
      await this.log.head();
      if (!shift.goesOn()) return;
    } while (!(await this.election.claim(shift, receive)));
    const directReplies = new DirectReplies(() => this.broker.connectAside());
    try {
      await this.takeWaves(inbox, shift, new Responder(shift, directReplies, this.topology));
    } finally {
      for (const [{ message }, key] of inbox) if (key !== undefined) this.standInKeys.keep(message, key);
      await directReplies.close();
    }
  }

  private async takeWaves(inbox: Inbox, shift: Shift, responder: Responder): Promise<void> {
    for (let failures = 0; shift.goesOn();) {
      if (inbox.size === 0) await shift.rest(IDLE_REST_MS);
      if (!shift.goesOn()) return;
      const { final, outage } = sortOut(await Promise.all(this.startWave(inbox, responder)));
      await responder.respondToAll(final, (delivery) => {
        shift.channel.ack(delivery.message);
        inbox.delete(delivery);
      });
      shift.report(outage && new ProblemError(outage));
      failures = outage ? failures + 1 : 0;
      if (failures >= MAKE_WAY_AFTER) await this.log.head();
      if (outage) await shift.pause(backOffAfter(failures));
    }
  }

  private startWave(inbox: Inbox, responder: Responder): Promise<Attempt>[] {
    const wave: Promise<Attempt>[] = [];
    for (const [delivery, standInKey] of inbox) {
      // If the engine turned a large batch away, it might still take the small command behind it.
      if (wave.length > 0 && !this.engine.admit(commandsOf(delivery.packet)?.length ?? 1).ok) break;
      wave.push(this.attempt(delivery, standInKey, responder.roomForAnswer(delivery)));
      // Such a batch looks up its key before its commands join the engine's queue.
      if (delivery.packet.ok && delivery.packet.value.data.atomic === false) break;
    }
    return wave;
  }

  private async attempt(
    delivery: Delivery,
    standInKey: string | undefined,
    maxAnswerBytes: number | undefined,
  ): Promise<Attempt> {
    const { packet, correlationId } = delivery;
    if (!packet.ok) return { delivery, key: delivery.key, outcome: packet };
    const key = delivery.key ?? standInKey;
    const outcome = await this.gateway
      .sendNamed(packet.value.pattern, packet.value.data, {
        actor: BUILT_IN_ACTORS.bus,
        idempotencyKey: key,
        correlationId: isCorrelationId(correlationId) ? correlationId : undefined,
        maxAnswerBytes,
      })
      .catch((error: unknown) => fail(problemOf(error)));
    return { delivery, key, outcome };
  }
}

/** The attempts whose outcome stands, and what keeps the others for the next wave. */
function sortOut(wave: readonly Attempt[]): { final: Attempt[]; outage: Problem | undefined } {
  let outage: Problem | undefined;
  const final = wave.filter(({ delivery, outcome }) => {
    if (delivery.isWornOut) return true;
    const problems = outcome.ok ? problemsWithin(delivery, outcome) : [outcome.error];
    outage ??= problems.find(isTransient);
    // A refusal behind a command that met an outage may be only for want of that command.
    return !outage || problems.length === 0;
  });
  return { final, outage };
}
