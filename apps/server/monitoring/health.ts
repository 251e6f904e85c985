import { problemOf } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import { EventStore } from '@daybook/event-store';
import type { Problem } from '@daybook/kernel';
import {
  type FailingDeadlines,
  ProjectionMonitor,
  type ProjectionStatus,
  Scheduler,
} from '@daybook/projections';
import { Injectable, Logger, Optional } from '@nestjs/common';
import { type BusReport, BusStatus } from '../bus/bus-status';
import { type WebhookReport, Webhooks } from '../webhooks/webhooks';
import { redacted } from './redact';

/** Only a write can show that writing works again, and a load balancer sends none to a server that is not ready. */
const FAILURE_COUNTS_FOR_MS = 5000;

export interface HealthReport {
  readonly status: 'ready' | 'degraded';
  /** Null while the log cannot be read. */
  readonly position: number | null;
  /** What is wrong with the log; null while it is well. */
  readonly error: string | null;
  readonly projections: readonly ProjectionStatus[];
  /** Commands that have fallen due and keep being refused. Every server has the same, so they have no say in the status. */
  readonly failingDeadlines: readonly FailingDeadlines[];
  /** Null without a broker. It has no say in the status, as REST serves while the broker is down. */
  readonly bus: BusReport | null;
  /** They have no say in the status either. */
  readonly webhooks: readonly WebhookReport[];
}

/** Knows whether the book can be served, and logs when writing stops and starts working. */
@Injectable()
export class Health {
  private readonly logger = new Logger('Health');
  private failure: { readonly problem: Problem; readonly at: number } | undefined;

  constructor(
    engine: Engine,
    private readonly log: EventStore,
    private readonly monitor: ProjectionMonitor,
    private readonly scheduler: Scheduler,
    @Optional() private readonly bus?: BusStatus,
    @Optional() private readonly webhooks?: Webhooks,
  ) {
    engine.on('failed', (problem) => {
      if (!this.failure) this.logger.error(`Writing to the log fails. ${problem.detail}`);
      this.failure = { problem, at: performance.now() };
    });
    engine.on('flushed', () => {
      if (this.failure) this.logger.log('Writing to the log works again.');
      this.failure = undefined;
    });
  }

  async report(): Promise<HealthReport> {
    const { position, problem } = await this.log.head().then(
      (head) => ({ position: head, problem: this.recentFailure() }),
      (error: unknown) => ({ position: null, problem: problemOf(error) }),
    );
    const projections = this.monitor.statuses.map((one) => ({
      ...one,
      error: one.error && redacted(one.error),
    }));
    const failingDeadlines = this.scheduler.failing.flatMap((one) =>
      one.error === null ? [] : { ...one, error: redacted(one.error) },
    );
    const isWell = !problem && projections.every(({ error }) => error === null);
    return {
      status: isWell ? 'ready' : 'degraded',
      position,
      error: problem ? redacted(problem.detail) : null,
      projections,
      failingDeadlines,
      bus: this.bus?.report() ?? null,
      webhooks: this.webhooks?.report(position) ?? [],
    };
  }

  private recentFailure(): Problem | undefined {
    const { failure } = this;
    return failure && performance.now() - failure.at < FAILURE_COUNTS_FOR_MS ? failure.problem : undefined;
  }
}
