import { epochMsOf, type Instant, latestOf } from '@daybook/kernel';
import { minus, plus } from '../amounts';
import { occupied, vacated } from '../bookings/occupancy';
import { changed, type Entry, holdKeyOf, instanceIn, lockIn, roomOf } from '../entry/state';
import { restocked } from '../entry/sums-and-indexes';
import type { ArchiveEvent, BookingRecalled, LockChange, LocksDisplaced, ResourceLocked } from '../events';
import type { Blockade } from '../facts';
import { hasEnded, isOpen, type Lock, lockOf, lockWith, spanOf, type StockedLock } from './lock';
import { displacementOf, expiryOf, type LockOutcome, outcomeOf } from './outcome';

/** A booking is archived in one event, which must fit a commit even with the longest ids. */
const MAX_ARCHIVED_SLOTS = 400;

export function evolveLocks(
  entry: Entry,
  event: ResourceLocked | LockChange | LocksDisplaced | ArchiveEvent,
  now: Instant,
): Entry {
  switch (event.type) {
    case 'ResourceLocked':
      return locked(entry, lockOf(event, now, entry.nextLockOrder));
    case 'LockExpired':
      // Its stock was freed by `lapsed`, at the instant itself.
      return unscheduled(entry, event.data.lockId, event.data.expiredAt);
    case 'LocksDisplaced':
      return event.data.losses.reduce((next, loss) => {
        const before = lockIn(next, loss.lockId);
        return settled(next, before, displacementOf(before, loss));
      }, entry);
    case 'BookingArchived': {
      const { lockId, month, blockades } = event.data;
      const { to } = spanOf(blockades);
      const archives = entry.archives.with(month, latestOf(entry.archives.get(month) ?? to, to));
      return freed(changed(entry, { archives }), lockIn(entry, lockId));
    }
    case 'BookingRecalled':
      return locked(entry, recalled(event, entry.nextLockOrder));
    default: {
      // Goods may come back long after their lock has ended.
      if (event.type === 'GoodsReturned' && !entry.locks.has(event.data.lockId)) return entry;
      const before = lockIn(entry, event.data.lockId);
      const outcome = outcomeOf(before, event);
      return scheduled(
        unscheduled(settled(entry, before, outcome), before.lockId, before.expiresAt),
        outcome.lock,
      );
    }
  }
}

/** The entry without the lock, whose stock is free. */
export function freed(entry: Entry, lock: StockedLock): Entry {
  return settled(entry, lock, expiryOf(lock));
}

/** Lists a lock and its blockades in the indexes. The sums of the instances are left alone. */
export function indexed(entry: Entry, lock: StockedLock): Entry {
  const holds = entry.holds.withAll(
    lock.blockades.map((blockade) => [holdKeyOf(lock, blockade), lock.lockId]),
  );
  let { occupancy } = entry;
  for (const blockade of lock.blockades)
    if (blockade.slot) occupancy = occupied(occupancy, blockade, roomOf(entry, blockade.instanceId));
  return listed(changed(entry, { holds, occupancy }), undefined, lock);
}

function locked(entry: Entry, lock: StockedLock): Entry {
  let next = indexed(changed(entry, { nextLockOrder: lock.order + 1 }), lock);
  for (const blockade of lock.blockades) if (!blockade.slot) next = moved(next, blockade, 'TAKEN');
  return scheduled(next, lock);
}

function recalled({ data }: BookingRecalled, order: number): StockedLock {
  const blockades = data.blockades.map(({ room, ...blockade }) => blockade);
  const lock = lockWith(data, { blockades, startedAt: data.startedAt, order, waitingFor: '0' });
  return { ...lock, status: 'FULFILLED', expiresAt: undefined };
}

function settled(
  entry: Entry,
  before: StockedLock,
  { lock, changes, goods }: LockOutcome<StockedLock>,
): Entry {
  let { holds } = entry;
  for (const change of changes) {
    if (!change.after) holds = holds.without(holdKeyOf(lock, change.by));
    else if (!change.before) holds = holds.with(holdKeyOf(lock, change.by), lock.lockId);
  }
  return changes.reduce(
    (next, { by }) => moved(next, by, goods),
    listed(changed(entry, { holds }), before, lock),
  );
}

function listed(entry: Entry, before: StockedLock | undefined, lock: StockedLock): Entry {
  const { lockId, order } = lock;
  let { waiting, confirmed } = entry;
  if (lock.status !== before?.status) {
    if (lock.status === 'WAITING') waiting = waiting.with(order, lockId);
    else if (before?.status === 'WAITING') waiting = waiting.without(order);
  }
  if (before && isArchivable(before)) confirmed = confirmed.without([spanOf(before.blockades).to, order]);
  if (isArchivable(lock)) confirmed = confirmed.with([spanOf(lock.blockades).to, order], lockId);
  const locks = hasEnded(lock) ? entry.locks.without(lockId) : entry.locks.with(lockId, lock);
  return changed(entry, { locks, waiting, confirmed });
}

function isArchivable({ status, blockades }: Lock): boolean {
  return status === 'FULFILLED' && blockades.length > 0 && blockades.length <= MAX_ARCHIVED_SLOTS;
}

function moved(entry: Entry, blockade: Blockade, goods: LockOutcome['goods']): Entry {
  const { instanceId, quantity, slot } = blockade;
  if (slot) {
    const change = goods === 'TAKEN' ? occupied : vacated;
    return changed(entry, { occupancy: change(entry.occupancy, blockade, roomOf(entry, instanceId)) });
  }
  const instance = instanceIn(entry, instanceId);
  const held = goods === 'TAKEN' ? plus(instance.held, quantity) : minus(instance.held, quantity);
  const left = goods === 'SHIPPED' ? minus(instance.quantity, quantity) : instance.quantity;
  return restocked(entry, instance, { ...instance, quantity: left, held });
}

function scheduled(entry: Entry, lock: Lock): Entry {
  const { lockId, owner, expiresAt } = lock;
  if (!isOpen(lock) || expiresAt === undefined) return entry;
  return changed(entry, { lockDeadlines: entry.lockDeadlines.with([epochMsOf(expiresAt), lockId], owner) });
}

function unscheduled(entry: Entry, lockId: string, expiresAt: Instant | undefined): Entry {
  if (expiresAt === undefined) return entry;
  return changed(entry, { lockDeadlines: entry.lockDeadlines.without([epochMsOf(expiresAt), lockId]) });
}
