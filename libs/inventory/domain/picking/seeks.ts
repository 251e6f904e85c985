// Ways to jump ahead in the picking order, and how they combine.
import type { Budget } from '@daybook/kernel';
import { FIRST_RANK, NO_RANK, type Rank } from './rank';

/** The lowest rank from `from` on that may match, or `NO_RANK`. Successive calls never go back. */
export type Seek = (from: Rank) => Rank;

export const ANYWHERE: Seek = (from) => from;

/** From `first` up to, but without, `end`. */
export function between(first: Rank, end: Rank): Seek {
  return (from) => {
    const rank = from > first ? from : first;
    return rank < end ? rank : NO_RANK;
  };
}

export function listed(ranks: readonly Rank[]): Seek {
  const sorted = ranks.toSorted();
  return (from) => sorted[firstIndex(sorted, (rank) => rank >= from)] ?? NO_RANK;
}

export interface Cursor {
  readonly seek: Seek;
  rank: Rank;
}

/** Moves a cursor on and puts it in line, unless it has reached the end. The line has its lowest rank last. */
export function lineUp<C extends Cursor>(line: C[], cursor: C, from: Rank): void {
  cursor.rank = cursor.seek(from);
  if (cursor.rank !== NO_RANK)
    line.splice(
      firstIndex(line, ({ rank }) => rank <= cursor.rank),
      0,
      cursor,
    );
}

export function union(seeks: readonly Seek[]): Seek {
  if (seeks.length === 1 && seeks[0]) return seeks[0];
  let line: Cursor[] | undefined;
  return (from) => {
    if (!line) {
      line = [];
      for (const seek of seeks) lineUp(line, { seek, rank: FIRST_RANK }, from);
    }
    for (let lowest = line.at(-1); lowest && lowest.rank < from; lowest = line.at(-1)) {
      line.pop();
      lineUp(line, lowest, from);
    }
    return line.at(-1)?.rank ?? NO_RANK;
  };
}

/** Each part moves the rank on to its own next one, until all agree. */
export function intersection(seeks: readonly Seek[], budget: Budget): Seek {
  if (seeks.length === 1 && seeks[0]) return seeks[0];
  return (from) => {
    let [rank, agreed] = [from, 0];
    for (let turn = 0; agreed < seeks.length && rank !== NO_RANK; turn++) {
      if (turn % 8 === 7) budget.spend();
      const next = seeks[turn % seeks.length]?.(rank) ?? rank;
      [rank, agreed] = [next, next === rank ? agreed + 1 : 1];
    }
    return rank;
  };
}

/** In a list whose items pass the test from some point on. */
function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}
