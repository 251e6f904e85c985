// Time frees a lock's stock, rather than `LockExpired`: more locks may run out at one instant than one commit can
// record, and their stock must be free all the same.
import { epochMsOf, type Instant } from '@daybook/kernel';
import { changed, type Entry, lockIn } from '../entry/state';
import { freed } from './evolve';

const BLOCKADES_PER_SLICE = 1000;

interface Progress {
  readonly entry: Entry;
  /** The first deadline that is yet to be looked at. */
  readonly from: readonly [epochMs: number, lockId: string];
}

/** Lets the work go on in slices, and spares refused commands, whose state is dropped, from doing it again. */
const furthest = new WeakMap<Entry, Progress>();

/** The entry with every lock freed that has run out by `now`. */
export function lapsed(entry: Entry, now: Instant): Entry {
  return entry.lockDeadlines.size === 0 ? entry : advanced(entry, epochMsOf(now), Infinity).entry;
}

/** Does a slice of what `lapsed` has to, and tells whether there is no more to do ahead of it. */
export function lapseSome(entry: Entry, now: Instant): boolean {
  if (entry.lockDeadlines.size === 0) return true;
  const nowMs = epochMsOf(now);
  return isPast(entry, nowMs) || advanced(entry, nowMs, BLOCKADES_PER_SLICE).isDone;
}

/** Whether the work has been taken further, for a later instant. */
function isPast(entry: Entry, nowMs: number): boolean {
  return (furthest.get(entry)?.entry.lapsedUpTo ?? nowMs) > nowMs;
}

function advanced(
  start: Entry,
  nowMs: number,
  blockades: number,
): { readonly entry: Entry; readonly isDone: boolean } {
  const isAside = isPast(start, nowMs);
  const known = isAside ? undefined : furthest.get(start);
  let entry = known?.entry ?? start;
  for (const [[dueMs, lockId]] of start.lockDeadlines.entries(known?.from ?? [start.lapsedUpTo + 1, ''])) {
    if (dueMs > nowMs) break;
    if (blockades <= 0) return { entry, isDone: false };
    const lock = lockIn(entry, lockId);
    entry = changed(freed(entry, lock), { lapsedUpTo: dueMs });
    blockades -= Math.max(lock.blockades.length, 1);
    if (!isAside) furthest.set(start, { entry, from: [dueMs, `${lockId}\0`] });
  }
  return { entry, isDone: true };
}
