import { BUILT_IN_ACTORS, isTransient } from '@daybook/contract';
import { CommandGateway } from '@daybook/engine';
import { Clock, fail, type Instant, messageOf, type Problem, type Result } from '@daybook/kernel';
import { type Reader, ReadStore } from '@daybook/read-store';
import { Injectable, Logger } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Deadline, type Deadlines, deadlinesOf, type Projection } from './projection';

const TICK_MS = 250;
const DEADLINES_PER_PAGE = 500;
const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 60_000;

/** The commands of one name that are due and were refused. */
export interface FailingDeadlines {
  readonly command: string;
  readonly count: number;
  /** Why one of them was refused; null while none is. */
  readonly error: string | null;
}

interface Refusal {
  readonly deadlines: Deadlines;
  readonly problem: Problem;
  readonly times: number;
  readonly retryAt: number;
  askedAt: number;
}

export function dueDeadlines(
  reader: Reader,
  { collection }: Deadlines,
  now: Instant,
  after?: Deadline,
): Promise<Deadline[]> {
  return reader.find(collection, {
    where: { field: 'dueAt', lte: now },
    orderBy: ['dueAt', 'id'],
    after: after && [after.dueAt, after.id],
    limit: DEADLINES_PER_PAGE,
  });
}

/** Sends the commands that fall due with no caller: lapsing locks, expiring entries. */
@Injectable()
export class Scheduler {
  private readonly logger = new Logger('Scheduler');
  private readonly underWay = new Map<string, Promise<Result<unknown>>>();
  private readonly refusals = new Map<string, Refusal>();
  private readonly recentWarnings = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });
  private kinds: readonly Deadlines[] = [];
  private timer: NodeJS.Timeout | undefined;
  private ticking: Promise<void> | undefined;

  constructor(
    private readonly store: ReadStore,
    private readonly commands: CommandGateway,
    private readonly clock: Clock,
  ) {}

  /** One item for each command that deadlines send. */
  get failing(): FailingDeadlines[] {
    const refusals = [...this.refusals.values()];
    return [...new Set(this.kinds.map(({ command }) => command))].map((command) => {
      const own = refusals.filter(({ deadlines }) => deadlines.command === command);
      return { command: command.spec.name, count: own.length, error: own[0]?.problem.detail ?? null };
    });
  }

  start(projections: readonly Projection[]): void {
    this.kinds = deadlinesOf(projections);
    this.timer = setInterval(() => {
      this.ticking ??= this.tick().finally(() => (this.ticking = undefined));
    }, TICK_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await this.ticking;
  }

  /**
   * Deadlines with the same body share one command, as do callers that ask at once. One that was refused
   * is answered with that refusal until its pause, which doubles each time, is over.
   */
  send(deadlines: Deadlines, due: readonly Deadline[]): Promise<Result<unknown>[]> {
    return Promise.all(
      due.map(async ({ body }) => {
        const key = `${deadlines.collection.name} ${JSON.stringify(body)}`;
        const refusal = this.refusals.get(key);
        if (refusal) refusal.askedAt = performance.now();
        if (refusal && refusal.askedAt < refusal.retryAt) return fail(refusal.problem);
        const sent =
          this.underWay.get(key) ??
          this.attempt(key, deadlines, body).finally(() => this.underWay.delete(key));
        this.underWay.set(key, sent);
        return sent;
      }),
    );
  }

  private async attempt(key: string, deadlines: Deadlines, body: object): Promise<Result<unknown>> {
    const result = await this.commands.send(deadlines.command, body, { actor: BUILT_IN_ACTORS.system });
    if (result.ok) {
      this.refusals.delete(key);
      return result;
    }
    this.warn(`${deadlines.command.spec.name} will be tried again: ${result.error.detail}`);
    // An outage or a full queue is no fault of this deadline, which must not be late once that is over.
    if (isTransient(result.error)) return result;
    const [times, askedAt] = [this.refusals.get(key)?.times ?? 0, performance.now()];
    const retryAt = askedAt + Math.min(FIRST_RETRY_MS * 2 ** times, MAX_RETRY_MS);
    this.refusals.set(key, { deadlines, problem: result.error, times: times + 1, retryAt, askedAt });
    return result;
  }

  private async tick(): Promise<void> {
    for (const deadlines of this.kinds) {
      try {
        await this.sendAllDue(deadlines, this.clock.now());
      } catch (error) {
        this.warn(`Deadlines could not be read: ${messageOf(error)}`);
      }
    }
  }

  /** Goes on past a deadline that is refused, so that it cannot hold up the rest. */
  private async sendAllDue(deadlines: Deadlines, now: Instant): Promise<void> {
    const startedAt = performance.now();
    let due: Deadline[] = [];
    do {
      const after = due.at(-1);
      due = await this.store.read((reader) => dueDeadlines(reader, deadlines, now, after));
      const results = await this.send(deadlines, due);
      if (results.some((result) => !result.ok && isTransient(result.error))) return;
    } while (due.length === DEADLINES_PER_PAGE && this.timer);
    // What is no longer due was settled some other way.
    for (const [key, refusal] of this.refusals)
      if (refusal.deadlines === deadlines && refusal.askedAt < startedAt) this.refusals.delete(key);
  }

  private warn(message: string): void {
    if (this.recentWarnings.has(message)) return;
    this.recentWarnings.set(message, true);
    this.logger.warn(message);
  }
}
