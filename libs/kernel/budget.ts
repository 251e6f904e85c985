import { ProblemError } from './problem';

/** A step is about a microsecond of work, so that no commit keeps the others waiting for a second. */
export const MAX_STEPS = 600_000;

/** Counts the work of one commit or query. Any loop whose length a user can set spends from it. */
export class Budget {
  private used = 0;
  private owed = 0;

  constructor(readonly limit: number = MAX_STEPS) {}

  get spent(): number {
    return this.used;
  }

  /** Work that can be left for a later commit asks this, and stops in time. */
  get left(): number {
    return this.limit - this.used;
  }

  /** For work that must never be refused, such as undoing. It counts only against the commands that follow. */
  owe(steps: number): void {
    this.owed += steps;
  }

  /** Spends what is owed. The engine calls it between commands. */
  repay(): void {
    if (this.owed > 0) this.spend(this.owed);
    this.owed = 0;
  }

  /** Throws `TOO_LARGE` once the limit is passed, which drops the commit in the making. */
  spend(steps = 1): void {
    this.used += steps;
    if (this.used <= this.limit) return;
    throw new ProblemError({
      code: 'TOO_LARGE',
      detail: `This request needs more than the ${this.limit} steps of work that one may take. Send less at a time.`,
    });
  }
}
