import { type Consistency, isTransient } from '@daybook/contract';
import { History } from '@daybook/engine';
import { ProblemError } from '@daybook/kernel';
import { type Reader, ReadStore } from '@daybook/read-store';
import { Injectable } from '@nestjs/common';
import { type Deadline, type Deadlines, deadlinesOf, type Projection } from './projection';
import { ProjectionMonitor } from './projection-monitor';
import { dueDeadlines, Scheduler } from './scheduler';

const PATIENCE_MS = 5000;

type Attempt<T> =
  | { readonly answer: T }
  | { readonly behind: Projection; readonly due?: readonly [Deadlines, readonly Deadline[]] };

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
   * Runs `work` on one consistent state of the documents of one projection, or of several. Unless the consistency
   * is eventual, that state holds every write acknowledged by now, and everything that has fallen due in any of them.
   */
  async read<T>(
    projections: Projection | readonly Projection[],
    consistency: Consistency,
    work: (reader: Reader) => Promise<T>,
  ): Promise<T> {
    if (consistency === 'eventual') return this.store.read(work);
    const giveUpAt = performance.now() + PATIENCE_MS;
    const all = [projections].flat();
    const { head, now } = await this.history.present();
    for (let needed = head; ;) {
      const attempt = await this.store.read(async (reader): Promise<Attempt<T>> => {
        for (const behind of all) if ((await reader.checkpoint(behind)).position < needed) return { behind };
        for (const behind of all) {
          for (const deadlines of deadlinesOf([behind])) {
            const due = deadlines.settleBeforeQueries ? await dueDeadlines(reader, deadlines, now) : [];
            if (due.length > 0) return { behind, due: [deadlines, due] };
          }
        }
        return { answer: await work(reader) };
      });
      if ('answer' in attempt) return attempt.answer;
      if (attempt.due) {
        await this.settle(attempt.behind, ...attempt.due);
        needed = (await this.history.present()).head;
      }
      await this.monitor.progress();
      if (performance.now() >= giveUpAt)
        throw isBehind(attempt.behind, `did not reach position ${needed} within ${PATIENCE_MS / 1000} s.`);
    }
  }

  private async settle(
    projection: Projection,
    deadlines: Deadlines,
    due: readonly Deadline[],
  ): Promise<void> {
    for (const sent of await this.scheduler.send(deadlines, due)) {
      if (sent.ok) continue;
      if (isTransient(sent.error)) throw new ProblemError(sent.error);
      // The refusal is of Daybook's own command, and says nothing about the query.
      throw isBehind(
        projection,
        `waits for ${deadlines.command.spec.name}, which was refused: ${sent.error.detail}`,
      );
    }
  }
}

function isBehind({ name }: Projection, why: string): ProblemError {
  return new ProblemError({
    code: 'READ_MODEL_BEHIND',
    detail: `The ${name} read model ${why} Try again, or ask with consistency=eventual.`,
  });
}
