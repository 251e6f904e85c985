import { CommandGateway, Engine } from '@daybook/engine';
import { Scheduler } from '@daybook/projections';
import { Injectable } from '@nestjs/common';
import { Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import { LiveFeeds } from '../live/live-feeds';
import { Health } from './health';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const AMQP = { transport: 'amqp' };

/** Labels are names and codes from Daybook's own lists, never a caller's text, so their number is bounded. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();

  private readonly commands = this.histogram(
    'command_duration_seconds',
    'From taking a command to its answer.',
    SECONDS,
    'command',
  );
  private readonly queries = this.histogram(
    'query_duration_seconds',
    'From taking a query to its answer.',
    SECONDS,
    'query',
  );
  private readonly groups = this.histogram(
    'commit_group_size',
    'Commits that shared one flush.',
    exponentialBuckets(1, 2, 12),
  );
  private readonly refusals = this.counter(
    'command_refusals_total',
    'Commands refused, on any transport.',
    'command',
    'code',
  );
  private readonly problems = this.counter(
    'http_problems_total',
    'HTTP requests answered with a problem.',
    'code',
  );
  private readonly failures = this.counter('log_failures_total', 'Failed attempts to write to the log.');
  private readonly ready = this.gauge('ready', '1 while the log and the projections are well.');
  private readonly position = this.gauge('log_position', 'The position of the last event.');
  private readonly queued = this.gauge('commands_queued', 'Commands that are not answered yet.');
  private readonly lag = this.gauge(
    'projection_lag_events',
    'Events that a projection has yet to take in.',
    'projection',
  );
  private readonly stuck = this.gauge('projection_stuck', '1 while a projection fails.', 'projection');
  private readonly failingDeadlines = this.gauge(
    'deadlines_failing',
    'Commands that have fallen due and keep being refused.',
    'command',
  );
  private readonly openFeeds = this.gauge('live_feeds', 'Open live feeds.');
  // With a label, these have no value at all on a server without a broker.
  private readonly busConnected = this.gauge('bus_connected', '1 while the broker is reached.', 'transport');
  private readonly busLag = this.gauge('bus_lag_events', 'Events that are not published yet.', 'transport');
  private readonly busStuck = this.gauge('bus_stuck', '1 while the bus cannot do its work.', 'transport');
  private readonly webhookLag = this.gauge(
    'webhook_lag_events',
    'Events that an endpoint is behind.',
    'webhook',
  );
  private readonly webhookFailures = this.gauge('webhook_failures', 'Failed attempts in a row.', 'webhook');

  constructor(
    gateway: CommandGateway,
    private readonly engine: Engine,
    private readonly health: Health,
    private readonly feeds: LiveFeeds,
    private readonly scheduler: Scheduler,
  ) {
    gateway.on('answered', ({ command, code, milliseconds }) => {
      this.commands.observe({ command }, milliseconds / 1000);
      if (code !== undefined) this.refusals.inc({ command, code });
    });
    engine.on('flushed', ({ commits }) => this.groups.observe(commits));
    engine.on('failed', () => this.failures.inc());
  }

  queryAnswered(query: string, milliseconds: number): void {
    this.queries.observe({ query }, milliseconds / 1000);
  }

  problemSent(code: string): void {
    this.problems.inc({ code });
  }

  /** Gauges are read only now, so that they cost a request nothing. */
  async scrape(): Promise<string> {
    const { status, position, projections, bus, webhooks } = await this.health.report();
    this.ready.set(Number(status === 'ready'));
    this.queued.set(this.engine.queued);
    this.openFeeds.set(this.feeds.count);
    if (position !== null) this.position.set(position);
    for (const { name: projection, position: reached, error } of projections) {
      if (position !== null) this.lag.set({ projection }, Math.max(position - reached, 0));
      this.stuck.set({ projection }, Number(error !== null));
    }
    for (const { command, count } of this.scheduler.failing) this.failingDeadlines.set({ command }, count);
    if (bus) {
      this.busConnected.set(AMQP, Number(bus.connected));
      this.busStuck.set(AMQP, Number(bus.error !== null));
      if (position !== null) this.busLag.set(AMQP, Math.max(position - bus.publishedPosition, 0));
    }
    for (const { name: webhook, lag, failures } of webhooks) {
      if (lag !== null) this.webhookLag.set({ webhook }, lag);
      this.webhookFailures.set({ webhook }, failures);
    }
    return this.registry.metrics();
  }

  private histogram(name: string, help: string, buckets: number[], ...labelNames: string[]): Histogram {
    return new Histogram({ name: `daybook_${name}`, help, buckets, labelNames, registers: [this.registry] });
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `daybook_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `daybook_${name}`, help, labelNames, registers: [this.registry] });
  }
}
