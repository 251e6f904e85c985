import { BUILT_IN_ACTORS, isTransient } from '@daybook/contract';
import { CommandGateway } from '@daybook/engine';
import { Clock, type Instant, messageOf, type Result } from '@daybook/kernel';
import { type Reader, ReadStore } from '@daybook/read-store';
import { Injectable, Logger } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Deadline, Deadlines, Projection } from './projection';

const TICK_MS = 250;
const DEADLINES_PER_PAGE = 500;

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
  private readonly recentWarnings = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });
  private timer: NodeJS.Timeout | undefined;
  private ticking: Promise<void> | undefined;

  constructor(
    private readonly store: ReadStore,
    private readonly commands: CommandGateway,
    private readonly clock: Clock,
  ) {}

  start(projections: readonly Projection[]): void {
    const all = projections.flatMap(({ deadlines }) => deadlines ?? []);
    this.timer = setInterval(() => {
      this.ticking ??= this.tick(all).finally(() => (this.ticking = undefined));
    }, TICK_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await this.ticking;
  }

  /** Callers that ask for the same deadline at once share one command. */
  send({ collection, command }: Deadlines, due: readonly Deadline[]): Promise<Result<unknown>[]> {
    return Promise.all(
      due.map(({ id, dueAt, body }) => {
        const key = `${collection.name} ${dueAt} ${id}`;
        const sent =
          this.underWay.get(key) ??
          this.commands
            .send(command, body, { actor: BUILT_IN_ACTORS.system })
            .finally(() => this.underWay.delete(key));
        this.underWay.set(key, sent);
        return sent;
      }),
    );
  }

  private async tick(all: readonly Deadlines[]): Promise<void> {
    for (const deadlines of all) {
      try {
        await this.sendAllDue(deadlines, this.clock.now());
      } catch (error) {
        this.warn(`Deadlines could not be read: ${messageOf(error)}`);
      }
    }
  }

  /** Goes on past a deadline that is refused, so that it cannot hold up the rest. */
  private async sendAllDue(deadlines: Deadlines, now: Instant): Promise<void> {
    let due: Deadline[] = [];
    do {
      const after = due.at(-1);
      due = await this.store.read((reader) => dueDeadlines(reader, deadlines, now, after));
      for (const result of await this.send(deadlines, due)) {
        if (result.ok) continue;
        this.warn(`${deadlines.command.spec.name} will be tried again: ${result.error.detail}`);
        if (isTransient(result.error)) return;
      }
    } while (due.length === DEADLINES_PER_PAGE && this.timer);
  }

  private warn(message: string): void {
    if (this.recentWarnings.has(message)) return;
    this.recentWarnings.set(message, true);
    this.logger.warn(message);
  }
}
