// Counts what a request makes the server do. Nothing here looks at a clock.
import { EventStore, storedBytes } from '@daybook/event-store';
import { Budget, Decimal, jsonBytes } from '@daybook/kernel';
import { ReadStore } from '@daybook/read-store';
import type { Book } from '../support/book';
import type { Loose } from '../support/client';

const nothing = () => ({
  /** The most that one budget has let pass. */
  steps: 0,
  /** Operations on decimals that no step has paid for, at the worst moment. */
  unpaidArithmetic: 0,
  /** Of the largest commit. */
  commitBytes: 0,
  logReads: 0,
  logBytes: 0,
  viewReads: 0,
  viewBytes: 0,
});
export type Counts = ReturnType<typeof nothing>;

/** A step is about a microsecond, and each of these takes a good part of one. */
const ARITHMETIC = ['plus', 'minus', 'times', 'dividedBy', 'toFixed', 'toDecimalPlaces', 'precision'];
const OPERATIONS_PER_STEP = 4;

/** Plain wrappers, since a Jest spy would keep the arguments of millions of calls. */
function after(target: Loose, method: string, note: (result: Loose, self: Loose, args: Loose[]) => void) {
  const original = target[method];
  target[method] = function (...args: unknown[]) {
    const result = original.apply(this, args);
    if (result instanceof Promise) return result.then((value) => (note(value, this, args), value));
    note(result, this, args);
    return result;
  };
}

/** Gives a function that runs a request and says what it took. */
export function meterOf({ app }: Book) {
  let counts = nothing();
  let unpaid = 0;

  after(Budget.prototype, 'spend', (_, budget: Budget, [steps = 1]) => {
    counts.steps = Math.max(counts.steps, budget.spent);
    unpaid -= steps * OPERATIONS_PER_STEP;
  });
  for (const method of ARITHMETIC)
    after(Decimal.prototype, method, () => {
      counts.unpaidArithmetic = Math.max(counts.unpaidArithmetic, ++unpaid);
    });

  const log = app.get(EventStore);
  after(log, 'append', (_, __, [, commits]) => {
    counts.commitBytes = Math.max(counts.commitBytes, ...commits.map(storedBytes));
  });
  for (const method of ['readEvents', 'readCommits', 'streamHeads'])
    after(log, method, (found) => {
      counts.logReads++;
      counts.logBytes += jsonBytes(found);
    });

  const views = app.get(ReadStore);
  const read = views.read.bind(views);
  views.read = (work) =>
    read((reader) => {
      const counted: Loose = { checkpoint: reader.checkpoint.bind(reader) };
      for (const method of ['get', 'getMany', 'find', 'count', 'sum']) {
        counted[method] = reader[method].bind(reader);
        after(counted, method, (found) => {
          counts.viewReads++;
          counts.viewBytes += jsonBytes(found instanceof Map ? [...found.values()] : found);
        });
      }
      return work(counted);
    });

  return async <Outcome>(request: () => Promise<Outcome>): Promise<[Outcome, Counts]> => {
    [counts, unpaid] = [nothing(), 0];
    const outcome = await request();
    return [outcome, { ...counts }];
  };
}
