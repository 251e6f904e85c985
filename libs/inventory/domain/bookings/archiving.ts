// Which bookings leave the entry, and which months of its archive a question needs.
import { type Budget, type Instant, present } from '@daybook/kernel';
import { type Entry, roomOf } from '../entry/state';
import type { BookingArchived } from '../events';
import type { Slot } from '../facts';
import { spanOf } from '../locks/lock';

/** Fewer are not worth a commit. */
const MIN_ARCHIVED = 100;

export function needsArchiving({ confirmed }: Entry, now: Instant): boolean {
  if (confirmed.size < MIN_ARCHIVED) return false;
  let ended = 0;
  for (const [[endsAt]] of confirmed.entries()) if (endsAt > now || ++ended === MIN_ARCHIVED) break;
  return ended === MIN_ARCHIVED;
}

/** For each confirmed booking that has ended, the earliest first. */
export function* archivalsOf(entry: Entry, now: Instant): Generator<BookingArchived> {
  const { productId } = entry.product;
  for (const [[endsAt], lockId] of entry.confirmed.entries()) {
    if (endsAt > now) return;
    const lock = present(entry.locks.get(lockId), 'the lock');
    const month = monthOf(spanOf(lock.blockades).from);
    const blockades = lock.blockades.map((blockade) => ({
      ...blockade,
      room: roomOf(entry, blockade.instanceId),
    }));
    yield { type: 'BookingArchived', data: { productId, lockId, owner: lock.owner, month, blockades } };
  }
}

/** The months whose bookings may overlap the slots. None for slots that are still to come. */
export function monthsMeeting(
  { archives }: Entry,
  slots: readonly Slot[],
  now: Instant,
  budget: Budget,
): string[] {
  const past = archives.size === 0 ? [] : slots.filter(({ from }) => from < now);
  if (past.length === 0) return [];
  budget.spend(Math.ceil((archives.size * past.length) / 16));
  return [...archives.entries()]
    .filter(([month, endsAt]) => past.some(({ from, to }) => from < endsAt && month <= monthOf(to)))
    .map(([month]) => month);
}

function monthOf(instant: Instant): string {
  return instant.slice(0, 7);
}
