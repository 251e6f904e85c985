import { epochMsOf, type Instant, present } from '@daybook/kernel';
import { minus, plus } from '../amounts';
import { EMPTY_CALENDAR, withBooking, withoutBooking } from '../bookings/calendar';
import { type Entry, holdKeyOf, instanceIn } from '../entry/state';
import { restocked } from '../entry/sums-and-indexes';
import type { LockChange, ResourceLocked } from '../events';
import { type Blockade, expiryOf, type Lock, lockOf, type LockOutcome, outcomeOf } from './lock';

export function evolveLocks(entry: Entry, event: ResourceLocked | LockChange, now: Instant): Entry {
  if (event.type === 'ResourceLocked') return locked(entry, lockOf(event, now));
  const { lockId } = event.data;
  // Its stock was freed by `lapsed`, at the instant itself.
  if (event.type === 'LockExpired') return unscheduled(entry, lockId, event.data.expiredAt);
  const before = present(entry.locks.get(lockId), 'the lock');
  const outcome = outcomeOf(before, event);
  return scheduled(unscheduled(settled(entry, outcome), lockId, before.expiresAt), outcome.lock);
}

/** Spares refused commands, whose state is dropped, from freeing the same backlog again and again. */
const lastLapsed = new WeakMap<Entry, Entry>();

/**
 * The entry with every lock freed that has run out by `now`. Time does this rather than `LockExpired`, because
 * more locks may run out at one instant than one commit can record, and their stock must be free all the same.
 */
export function lapsed(entry: Entry, now: Instant): Entry {
  if (entry.lockDeadlines.size === 0) return entry;
  const nowMs = epochMsOf(now);
  const known = lastLapsed.get(entry);
  let next = known && known.lapsedUpTo <= nowMs ? known : entry;
  for (const [[dueMs, lockId]] of entry.lockDeadlines.entries([next.lapsedUpTo + 1, ''])) {
    if (dueMs > nowMs) break;
    next = { ...settled(next, expiryOf(present(next.locks.get(lockId), 'the lock'))), lapsedUpTo: dueMs };
  }
  if (next !== entry) lastLapsed.set(entry, next);
  return next;
}

function locked(entry: Entry, lock: Lock): Entry {
  let { holds } = entry;
  for (const blockade of lock.blockades) holds = holds.with(holdKeyOf(lock.lockId, blockade), true);
  const next = lock.blockades.reduce(taken, { ...entry, holds, locks: entry.locks.with(lock.lockId, lock) });
  return scheduled(next, lock);
}

function settled(entry: Entry, { lock, lifted, shipped }: LockOutcome): Entry {
  const { lockId, blockades } = lock;
  const kept = new Set(blockades.map(({ number }) => number));
  let { holds } = entry;
  for (const blockade of lifted)
    if (!kept.has(blockade.number)) holds = holds.without(holdKeyOf(lockId, blockade));
  const locks = kept.size === 0 ? entry.locks.without(lockId) : entry.locks.with(lockId, lock);
  return lifted.reduce<Entry>((next, blockade) => givenUp(next, blockade, shipped), {
    ...entry,
    holds,
    locks,
  });
}

function taken(entry: Entry, { instanceId, quantity, slot }: Blockade): Entry {
  if (slot) {
    const calendar = withBooking(entry.calendars.get(instanceId) ?? EMPTY_CALENDAR, slot, quantity);
    return { ...entry, calendars: entry.calendars.with(instanceId, calendar) };
  }
  const instance = instanceIn(entry, instanceId);
  return restocked(entry, instance, { ...instance, held: plus(instance.held, quantity) });
}

function givenUp(entry: Entry, { instanceId, quantity, slot }: Blockade, shipped: boolean): Entry {
  if (slot) {
    // A slot that has ended may outlast its instance.
    const calendar = entry.calendars.get(instanceId);
    if (!calendar) return entry;
    return {
      ...entry,
      calendars: entry.calendars.with(instanceId, withoutBooking(calendar, slot, quantity)),
    };
  }
  const instance = instanceIn(entry, instanceId);
  const left = shipped ? minus(instance.quantity, quantity) : instance.quantity;
  return restocked(entry, instance, { ...instance, quantity: left, held: minus(instance.held, quantity) });
}

function scheduled(entry: Entry, { lockId, owner, status, expiresAt }: Lock): Entry {
  if (status !== 'ACTIVE' || expiresAt === undefined) return entry;
  return { ...entry, lockDeadlines: entry.lockDeadlines.with([epochMsOf(expiresAt), lockId], owner) };
}

function unscheduled(entry: Entry, lockId: string, expiresAt: Instant | undefined): Entry {
  if (expiresAt === undefined) return entry;
  return { ...entry, lockDeadlines: entry.lockDeadlines.without([epochMsOf(expiresAt), lockId]) };
}
