import { hash } from 'node:crypto';
import { type EventView, problemOf } from '@daybook/contract';
import { present, quoted } from '@daybook/kernel';
import { Logger } from '@nestjs/common';
import type { LogFollower, Recipient } from '../following/log-follower';
import { Spell } from '../following/spell';
import type { Progress, Roster } from './roster';
import { Sender } from './sender';
import type { Endpoint } from './webhooks-file';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60 * 60 * 1000;
const STANDBY_POLL_MS = 200;
/** How long a shutdown waits for a request that is under way. */
const CLOSING_PATIENCE_MS = 2000;

export function retryDelayAfter(failures: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
}

/** Takes one endpoint its events, one at a time, while this server is the one that delivers. */
export class Courier implements Recipient {
  /** Why the log cannot be read. */
  trouble: string | undefined;
  private readonly logger = new Logger('Webhooks');
  private readonly spell = new Spell();
  private readonly sender: Sender;
  /** Too short to give the secret away. */
  private readonly target: string;
  private working: Promise<void> | undefined;

  constructor(
    readonly endpoint: Endpoint,
    book: string,
    private readonly roster: Roster,
    private readonly onFailure: () => void,
  ) {
    this.sender = new Sender(endpoint, book);
    this.target = hash('sha256', `${endpoint.url.href} ${endpoint.secret.toString('base64')}`).slice(0, 6);
  }

  position(): number {
    return this.progress.position;
  }

  /** A change of the URL or the secret may be the remedy, so it is tried at once. */
  get failure(): Progress['failure'] {
    const { failure } = this.progress;
    return failure?.target === this.target ? failure : undefined;
  }

  start(follower: LogFollower): void {
    this.working = this.keepFollowing(follower);
  }

  async stop(): Promise<void> {
    this.spell.end();
    const timer = setTimeout(() => this.sender.close(), CLOSING_PATIENCE_MS);
    await this.working;
    clearTimeout(timer);
    this.sender.close();
  }

  async take(events: readonly EventView[]): Promise<void> {
    this.trouble = undefined;
    for (const event of events) {
      while (this.position() < event.position) {
        if (!this.spell.goesOn()) return;
        const wait = this.roster.isHeld ? this.timeToRetry() : STANDBY_POLL_MS;
        if (wait > 0) await this.spell.pause(Math.min(wait, FIRST_RETRY_MS));
        else await this.attempt(event);
      }
    }
  }

  private get progress(): Progress {
    return present(this.roster.progress.get(this.endpoint.name), 'the progress of an enrolled endpoint');
  }

  private async keepFollowing(follower: LogFollower): Promise<void> {
    while (this.spell.goesOn()) {
      await follower
        .follow(this, this.spell)
        .catch((error: unknown) => (this.trouble = problemOf(error).detail));
      await this.spell.pause(FIRST_RETRY_MS);
    }
  }

  private timeToRetry(): number {
    const { failure } = this;
    if (!failure) return 0;
    const left = failure.retryAt - Date.now();
    // More is left than there ever was only if a clock is wrong.
    return left > 2 * retryDelayAfter(failure.count) ? 0 : left;
  }

  private async attempt(event: EventView): Promise<void> {
    const { name, types } = this.endpoint;
    const isWanted = types?.includes(event.type) ?? true;
    const reason = isWanted ? await this.sender.send(event) : undefined;
    // Another server may have taken over meanwhile, and got further.
    if (this.position() >= event.position) return;
    if (reason === undefined) {
      if (this.failure) this.logger.log(`The webhook ${quoted(name)} takes events again.`);
      this.roster.progress.set(name, { position: event.position });
    } else if (this.spell.goesOn()) {
      const count = (this.failure?.count ?? 0) + 1;
      const delay = retryDelayAfter(count);
      const failure = { count, reason, retryAt: Date.now() + delay, target: this.target };
      this.roster.progress.set(name, { position: this.position(), failure });
      this.logger.warn(
        `The webhook ${quoted(name)} did not take event ${event.position}, and is tried again in ${delay / 1000} s: ${reason}`,
      );
      this.onFailure();
    }
  }
}
