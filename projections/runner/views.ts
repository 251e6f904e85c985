import type { Consistency } from '@daybook/contract';
import { History } from '@daybook/engine';
import { ProblemError } from '@daybook/kernel';
import { type Reader, ReadStore } from '@daybook/read-store';
import { Injectable } from '@nestjs/common';
import type { Deadline, Projection } from './projection';
import { ProjectionMonitor } from './projection-monitor';
import { dueDeadlines, Scheduler } from './scheduler';

const PATIENCE_MS = 5000;

type Attempt<T> = { readonly answer: T } | { readonly due: readonly Deadline[] };

/** How query handlers read the read models. */
@Injectable()
export class Views {
  constructor(
    private readonly history: History,
    private readonly store: ReadStore,
    private readonly monitor: ProjectionMonitor,
    private readonly scheduler: Scheduler,
  ) {}

  /**
   * Runs `work` on one consistent state of the projection's documents. Unless the consistency is eventual,
   * that state holds every write acknowledged by now, and everything that has fallen due.
   */
  async read<T>(
    projection: Projection,
    consistency: Consistency,
    work: (reader: Reader) => Promise<T>,
  ): Promise<T> {
    if (consistency === 'eventual') return this.store.read(work);
    const giveUpAt = performance.now() + PATIENCE_MS;
    const { head, now } = await this.history.present();
    const deadlines = projection.deadlines?.settleBeforeQueries ? projection.deadlines : undefined;
    let needed = head;
    do {
      const attempt = await this.store.read(async (reader): Promise<Attempt<T>> => {
        if ((await reader.checkpoint(projection)).position < needed) return { due: [] };
        const due = deadlines ? await dueDeadlines(reader, deadlines, now) : [];
        return due.length > 0 ? { due } : { answer: await work(reader) };
      });
      if ('answer' in attempt) return attempt.answer;
      for (const sent of deadlines ? await this.scheduler.send(deadlines, attempt.due) : []) sent.orThrow();
      if (attempt.due.length > 0) needed = (await this.history.present()).head;
      await this.monitor.progress();
    } while (performance.now() < giveUpAt);
    throw new ProblemError({
      code: 'READ_MODEL_BEHIND',
      detail: `The ${projection.name} read model did not reach position ${needed} within ${PATIENCE_MS / 1000} s. Try again, or ask with consistency=eventual.`,
    });
  }
}
