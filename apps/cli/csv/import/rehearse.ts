import type { Job, Step } from './plan';
import { batchesOf } from './send';
import { asFault } from './wording';

/** A step that rests on more than these is left to be judged when it is written. */
const MAX_NEEDED = 500;

/**
 * Has the server decide the steps that say what they need, and commit none. So its rules are applied before
 * anything is written, without a copy of them here.
 */
export async function rehearse(steps: readonly Step[], job: Job): Promise<void> {
  const { pace } = job;
  const chosen = steps.filter(({ needs }) => needs !== undefined);
  const order = new Map(chosen.map((step, index) => [step, index]));
  let done = 0;
  for (const batch of batchesOf(chosen)) {
    pace.report(done, chosen.length, 'Checking against the book');
    await rehearseBatch(batch, order, job);
    done += batch.length;
  }
}

/** `standing` has the place of each step that has not been refused. */
async function rehearseBatch(batch: readonly Step[], standing: Map<Step, number>, job: Job): Promise<void> {
  const { api, faults } = job;
  while (!faults.isFull) {
    const cast = new Set(batch.flatMap((step) => withNeeds(step, standing)));
    const steps = [...cast].sort((a, b) => (standing.get(a) ?? 0) - (standing.get(b) ?? 0));
    if (steps.length === 0) return;
    const commands = steps.flatMap((step) => step.commands);
    const refusal = await api.rehearse(commands);
    if (!refusal) return;
    const isOversized = refusal.code === 'TOO_LARGE';
    if (isOversized && batch.length > 1) {
      const half = Math.ceil(batch.length / 2);
      await rehearseBatch(batch.slice(0, half), standing, job);
      return rehearseBatch(batch.slice(half), standing, job);
    }
    const refused = steps.flatMap((step) => step.commands.map(() => step))[refusal.index ?? -1];
    // What is too large only together with all that it needs may well fit by itself.
    if (!refused || (isOversized && steps.length > 1)) return;
    if (!faults.has(refused.row))
      faults.add(refused.row, asFault(refusal.detail, commands[refusal.index ?? -1]?.command));
    standing.delete(refused);
  }
}

/** Empty if the step cannot be tried, since it would only echo the refusal of one that it needs. */
function withNeeds(step: Step, standing: ReadonlyMap<Step, number>): Step[] {
  const all = new Set([step]);
  for (const one of all) {
    if (!standing.has(one) || all.size > MAX_NEEDED) return [];
    for (const needed of one.needs ?? []) all.add(needed);
  }
  return [...all];
}
