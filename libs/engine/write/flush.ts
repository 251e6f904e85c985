import { problemOf } from '@daybook/contract';
import { type EventStore, type IndexedCommit, knownCommit } from '@daybook/event-store';
import type { Problem } from '@daybook/kernel';

const MAX_ATTEMPTS = 4;

export type FlushOutcome = 'appended' | 'conflict' | Problem;

/** Appends a group. While it is in doubt whether a write landed, only the very same write is sent again. */
export async function flush(
  store: EventStore,
  after: number,
  commits: readonly IndexedCommit[],
  backOff: (attempt: number) => Promise<void>,
): Promise<FlushOutcome> {
  let doubt: Problem | undefined;
  for (let attempt = 1; ; attempt++) {
    try {
      const outcome = await store.append(after, commits);
      const last = commits.at(-1);
      if (outcome === 'appended' || !doubt || !last) return outcome;
      // The head is read first: once it has moved, this write has landed or never will.
      const head = await store.head();
      if (head > after) {
        const landed = head >= last.first && (await knownCommit(store, last.first)).hash === last.hash;
        return landed ? 'appended' : 'conflict';
      }
    } catch (error) {
      const problem = problemOf(error);
      if (problem.code === 'OUTCOME_UNKNOWN') doubt = problem;
      if (!doubt) return problem;
    }
    if (attempt === MAX_ATTEMPTS) return doubt;
    await backOff(attempt + 2);
  }
}
