import { problemOf } from '@daybook/contract';
import type { EventStore } from '@daybook/event-store';
import { quoted } from '@daybook/kernel';
import { Logger, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { LogFollower } from '../following/log-follower';
import { Spell } from '../following/spell';
import { redacted } from '../monitoring/redact';
import { Courier } from './courier';
import { Roster } from './roster';
import type { Endpoint } from './webhooks-file';

const RENEW_EVERY_MS = 1000;
const SHORTEST_SOUND_SECRET_BYTES = 24;

export interface WebhookReport {
  readonly name: string;
  readonly position: number;
  /** The events after `position`, of any type; null while the log cannot be read. */
  readonly lag: number | null;
  /** In a row. */
  readonly failures: number;
  readonly retryAt: string | null;
  readonly error: string | null;
}

/** Keeps a courier at work for each endpoint, and their progress saved. */
export class Webhooks implements OnModuleInit, OnModuleDestroy {
  private readonly logger = new Logger('Webhooks');
  private readonly spell = new Spell();
  private readonly roster: Roster;
  private readonly couriers: readonly Courier[];
  private renewing: Promise<void> | undefined;
  /** Why the roster cannot be read or written. */
  private trouble: string | undefined;

  constructor(
    endpoints: readonly Endpoint[],
    book: string,
    log: EventStore,
    private readonly follower: LogFollower,
  ) {
    this.roster = new Roster(log);
    // A failure is saved at once, so that even a crash does not shorten the wait after it.
    this.couriers = endpoints.map(
      (endpoint) => new Courier(endpoint, book, this.roster, () => this.spell.wake()),
    );
  }

  /** Before the first command is taken, so that a new endpoint misses none of this server's events. */
  async onModuleInit(): Promise<void> {
    await this.roster.enrol(this.couriers.map(({ endpoint }) => endpoint.name));
    this.renewing = this.keepRenewing();
    for (const courier of this.couriers) {
      const { name, secret } = courier.endpoint;
      if (secret.length < SHORTEST_SOUND_SECRET_BYTES)
        this.logger.warn(
          `The secret of the webhook ${quoted(name)} has fewer than ${SHORTEST_SOUND_SECRET_BYTES} bytes, and could be guessed.`,
        );
      courier.start(this.follower);
    }
  }

  /** The first hook of a shutdown, so the log is still open. */
  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.couriers.map((courier) => courier.stop()));
    this.spell.end();
    await this.renewing;
    await this.roster.leave().catch((error: unknown) => this.note(error));
  }

  report(head: number | null): WebhookReport[] {
    return this.couriers.map((courier) => {
      const { endpoint, failure, trouble } = courier;
      const position = courier.position();
      const error = this.trouble ?? trouble ?? failure?.reason;
      return {
        name: endpoint.name,
        position,
        lag: head === null ? null : Math.max(head - position, 0),
        failures: failure?.count ?? 0,
        retryAt: failure ? new Date(failure.retryAt).toISOString() : null,
        error: error === undefined ? null : redacted(error),
      };
    });
  }

  private async keepRenewing(): Promise<void> {
    while (this.spell.goesOn()) {
      await this.roster.renew().then(
        () => (this.trouble = undefined),
        (error: unknown) => this.note(error),
      );
      await this.spell.rest(RENEW_EVERY_MS);
    }
  }

  private note(error: unknown): void {
    const { detail } = problemOf(error);
    if (this.trouble === undefined) this.logger.warn(`The progress of webhooks cannot be saved. ${detail}`);
    this.trouble = detail;
  }
}
