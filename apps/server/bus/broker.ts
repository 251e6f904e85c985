import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { AmqpConnectionManager } from 'amqp-connection-manager';
import type { ChannelModel } from 'amqplib';
import { reasonOf } from '../following/reason';
import type { BusStatus } from './bus-status';
import { MessageLimit } from './message-limit';
import { backOffAfter, Shift } from './shift';
import type { Connection } from './spare-channel';
import { declare, type Topology } from './topology';

const UNREACHED = 'RabbitMQ is out of reach';
const BLOCKED = 'RabbitMQ is holding publishers back';
const CONNECTION_OPTIONS = {
  noDelay: true,
  timeout: 10_000,
  clientProperties: { connection_name: 'daybook' },
};
/** How long each step of a shutdown waits for a broker that is blocked or silent. */
const PATIENCE_MS = 5000;

/** Work that needs a channel. It returns soon after its shift ends, and throws to be started again after a pause. */
export interface Duty {
  readonly name: string;
  work(shift: Shift): Promise<void>;
}

interface Assignment {
  readonly duty: Duty;
  readonly stopping: AbortController;
  shift?: Shift;
  /** Shifts that failed since the duty last reported all well. */
  failures: number;
}

/**
 * Keeps a connection, and each duty at work on a channel of its own. The manager's channel wrappers are not used:
 * they would resend on a new channel what only the old one's claim allowed, and never reopen a channel that fails alone.
 */
export class Broker {
  private readonly logger = new Logger('Bus');
  private readonly limits = new WeakMap<Connection, MessageLimit>();
  private readonly dismissals: (() => Promise<void>)[] = [];

  private constructor(
    private readonly url: string,
    private readonly manager: AmqpConnectionManager,
    private readonly topology: Topology,
    private readonly status: BusStatus,
  ) {
    status.note(UNREACHED, 'not connected yet');
    const lost = ({ err }: { err?: Error }): void => {
      status.connected = false;
      status.note(BLOCKED);
      this.warn(UNREACHED, err ?? 'the connection closed');
    };
    manager.on('connectFailed', lost);
    manager.on('disconnect', lost);
    manager.on('blocked', ({ reason }) => this.warn(BLOCKED, reason));
    manager.on('unblocked', () => status.note(BLOCKED));
    manager.on('connect', () => {
      status.connected = true;
      status.note(UNREACHED);
      this.logger.log('Connected to RabbitMQ.');
    });
  }

  /** Does not wait for the connection. The AMQP libraries are loaded only now. */
  static async open(url: string, topology: Topology, status: BusStatus): Promise<Broker> {
    const { connect } = await import('amqp-connection-manager');
    const manager = connect(url, {
      heartbeatIntervalInSeconds: 10,
      reconnectTimeInSeconds: 1,
      connectionOptions: CONNECTION_OPTIONS,
    });
    return new Broker(url, manager, topology, status);
  }

  /** A further connection, which its caller keeps and closes. */
  async connectAside(): Promise<ChannelModel> {
    const { connect } = await import('amqplib');
    return connect(this.url, CONNECTION_OPTIONS);
  }

  assign(duty: Duty): void {
    const assignment: Assignment = { duty, stopping: new AbortController(), failures: 0 };
    const done = this.keepAtWork(assignment);
    this.dismissals.push(() => {
      assignment.stopping.abort();
      assignment.shift?.end();
      return done;
    });
  }

  /** Lets the duties finish what they have begun, in the order in which they were assigned. */
  async close(): Promise<void> {
    for (const dismiss of this.dismissals) await patiently(dismiss());
    const wasConnected = this.manager.isConnected();
    const closed = this.manager.close().catch(() => undefined);
    // Closed between two attempts to connect, the manager stops trying but never settles its promise.
    if (wasConnected) await patiently(closed);
  }

  private async keepAtWork(assignment: Assignment): Promise<void> {
    const { signal } = assignment.stopping;
    const subject = `${assignment.duty.name} failed`;
    const report = (trouble?: unknown): void => {
      if (trouble !== undefined) return this.warn(subject, trouble);
      this.status.note(subject);
      assignment.failures = 0;
    };
    while (!signal.aborted) {
      await this.workOneShift(assignment, report).catch((error: unknown) => {
        assignment.failures++;
        report(error);
      });
      await sleep(backOffAfter(assignment.failures), undefined, { signal }).catch(() => undefined);
    }
  }

  private async workOneShift(assignment: Assignment, report: Shift['report']): Promise<void> {
    const { connection } = this.manager;
    if (!connection) return;
    const limit = this.limits.get(connection) ?? new MessageLimit(connection);
    this.limits.set(connection, limit);
    const shift = new Shift(connection, await connection.createConfirmChannel(), limit, report);
    assignment.shift = shift;
    try {
      await declare(connection, this.topology);
      if (!assignment.stopping.signal.aborted) await assignment.duty.work(shift);
    } catch (error) {
      shift.fault ??= error as Error;
    }
    await shift.channel.close().catch(() => undefined);
    if (shift.fault) throw shift.fault;
  }

  /** Shown in health while it lasts, and logged once for each reason in a row. */
  private warn(subject: string, error: unknown): void {
    const reason = reasonOf(error);
    if (this.status.note(subject, reason)) this.logger.warn(`${subject}, and will be tried again: ${reason}`);
  }
}

function patiently(step: Promise<unknown>): Promise<unknown> {
  return Promise.race([step, sleep(PATIENCE_MS, undefined, { ref: false })]);
}
