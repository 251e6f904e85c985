import { Budget, ProblemError } from '@daybook/kernel';

/** Runs pure work that may be given up: undefined if it needs more than `steps`. What it used is spent from `outer`. */
export function withinSteps<T>(outer: Budget, steps: number, work: (budget: Budget) => T): T | undefined {
  const budget = new Budget(Math.max(0, Math.floor(Math.min(steps, outer.left))));
  let result: T | undefined;
  try {
    result = work(budget);
  } catch (error) {
    if (!(error instanceof ProblemError) || budget.left >= 0) throw error;
  }
  outer.spend(Math.min(budget.spent, budget.limit));
  return result;
}
