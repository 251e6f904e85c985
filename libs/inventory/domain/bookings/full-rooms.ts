import { type Budget, type Instant, SortedMap } from '@daybook/kernel';
import type { Slot } from '../facts';

/** From each instant until the next, a bit for each room of one floor that has no place left. */
export type Floor = SortedMap<Instant, bigint>;

/**
 * Lets a booking pass over taken rooms a floor at a time. A floor is 64 instances in the order of their creation.
 * A room that is marked is full. One that is not may be full all the same, so its own calendar has the last word.
 */
export type FullRooms = SortedMap<number, Floor>;

const ROOMS_PER_FLOOR = 64;
/** A long period, or one of many slots, is judged by its beginning. */
const MAX_LOOKS = 2 * ROOMS_PER_FLOOR;
const LOOKS_PER_STEP = 8;
const MAX_SLOTS = 8;

export function floorOf(order: number): number {
  return Math.floor(order / ROOMS_PER_FLOOR);
}

export function bitOf(order: number): bigint {
  return 1n << BigInt(order % ROOMS_PER_FLOOR);
}

export function marked(rooms: FullRooms, order: number, { from, to }: Slot, isFull: boolean): FullRooms {
  const floor: Floor = rooms.get(floorOf(order)) ?? SortedMap.of();
  const bit = bitOf(order);
  const mark = (mask: bigint): bigint => (isFull ? mask | bit : mask & ~bit);
  const steps: [Instant, bigint][] = [[from, mark(maskAt(floor, from))]];
  for (const [at, mask] of floor.entries(from)) {
    if (at >= to) break;
    if (at > from) steps.push([at, mark(mask)]);
  }
  steps.push([to, maskAt(floor, to)]);

  let next = floor.withAll(steps);
  let [, previous] = [...firstOf(next.entriesReversed(from), 2)][1] ?? [from, 0n];
  for (const [at, mask] of steps) {
    if (mask === previous) next = next.without(at);
    previous = mask;
  }
  return next.size === 0 ? rooms.without(floorOf(order)) : rooms.with(floorOf(order), next);
}

/** The rooms of a floor that are known to be full at some time in the slots. */
export function fullDuring(rooms: FullRooms, number: number, slots: readonly Slot[], budget: Budget): bigint {
  const floor = rooms.get(number);
  if (!floor) return 0n;
  let [full, looks] = [0n, 0];
  for (const { from, to } of slots.slice(0, MAX_SLOTS)) {
    budget.spend(2);
    full |= maskAt(floor, from);
    for (const [at, mask] of floor.entries(from)) {
      if (at >= to || ++looks > MAX_LOOKS) break;
      full |= mask;
    }
  }
  budget.spend(Math.floor(looks / LOOKS_PER_STEP));
  return full;
}

/** The first room from `order` on that `fullOn` does not mark on its floor. */
export function firstUnmarked(order: number, fullOn: (floor: number) => bigint): number {
  for (let from = order; ; from = (floorOf(from) + 1) * ROOMS_PER_FLOOR) {
    const open = BigInt.asUintN(ROOMS_PER_FLOOR, ~fullOn(floorOf(from)) & -bitOf(from));
    if (open !== 0n) return floorOf(from) * ROOMS_PER_FLOOR + (open & -open).toString(2).length - 1;
  }
}

export function* firstOf<Item>(items: Iterable<Item>, count: number): Generator<Item> {
  let left = count;
  for (const item of items) {
    yield item;
    if (--left === 0) return;
  }
}

function maskAt(floor: Floor, instant: Instant): bigint {
  const [step] = floor.entriesReversed(instant);
  return step?.[1] ?? 0n;
}
