import { latestOf, ok, type Result } from '@daybook/kernel';
import type { EngineOptions } from './engine-options';
import type { Committed, Job } from './job';
import type { Queue } from './queue';
import { type Surroundings, Turn } from './turn';
import { type Sealed, UnitOfWork } from './unit-of-work';

/** An answer, and the commit that must be durable before it is given. */
export interface Decision {
  readonly job: Job;
  readonly result: Result<Committed<unknown>>;
  readonly sealed?: Sealed | undefined;
}

/** Runs a job against everything that has been decided so far, and seals its events into the next commit. */
export class Decider {
  private readonly writer: string;

  constructor(
    private readonly queue: Queue,
    private readonly around: Surroundings,
    private readonly options: Pick<EngineOptions, 'clock' | 'newId'>,
  ) {
    this.writer = options.newId().slice(-12);
  }

  async decide(job: Job): Promise<Decision> {
    const { clock, newId } = this.options;
    const { workingSet } = this.around;
    const tip = workingSet.decided;
    const turn = new Turn(job, () => this.queue.keepsWaiting(job), this.around);
    // Time in the log never runs backwards, whatever this machine's clock does.
    const unit = new UnitOfWork(workingSet, turn, newId, latestOf(clock.now(), tip.recordedAt));
    try {
      const result = await job.work.decide(unit);
      if (!result.ok) return { job, result };
      const { actor, correlationId = newId() } = job.work;
      const sealed = unit.seal({ actor, correlationId, writer: this.writer });
      const position = sealed?.tip.position ?? (unit.recalledPosition || tip.position);
      return { job, result: ok({ value: result.value, position }), sealed };
    } finally {
      turn.end();
      job.isHeavy ||= turn.isHeavy;
    }
  }
}
