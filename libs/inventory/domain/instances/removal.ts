// Who stands in the way of taking an instance out, and which locks that fulfils.
import { type Budget, type Failure, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { type Entry, locksEnded, locksHolding } from '../entry/state';
import { controlled, type Lock } from '../locks/lock';
import type { Instance, StockedInstance } from './instance';

// Ended bookings pile up for years, and a removal must still fit in one commit.
const MAX_ENDED_LOCKS = 100;
const MAX_ENDED_SLOTS = 1000;

/** The locks that removing the instance fulfils. It is refused if anyone but `owner` holds it. */
export function decideRemoval(
  entry: Entry,
  instance: StockedInstance,
  owner: string | undefined,
  now: Instant,
  budget?: Budget,
): Result<Lock[]> {
  const { instanceId, packageId } = instance;
  if (packageId !== undefined) return heldBy(instance, `the package ${quoted(packageId)}`);
  const holding = new Set<Lock>();
  for (const lock of locksHolding(entry, instanceId, now)) {
    budget?.spend();
    if (lock.owner !== owner) return heldByLock(instance, lock);
    if (lock.controller !== undefined) return controlled(lock);
    holding.add(lock);
  }
  const ended = owner === undefined ? [] : endedLocksOf(entry, instanceId, owner, now, budget);
  return ok([...new Set([...holding, ...ended])]);
}

export function checkFree(entry: Entry, instance: StockedInstance, now: Instant): Result<undefined> {
  return decideRemoval(entry, instance, undefined, now).map(() => undefined);
}

export function heldByLock(instance: Instance, { lockId, owner }: Lock): Failure {
  return heldBy(instance, `the lock ${quoted(lockId)} of ${quoted(owner)}`);
}

export function heldBy({ instanceId }: Instance, holder: string): Failure {
  return refuse('INSTANCE_HELD', `The instance ${quoted(instanceId)} is held by ${holder}.`);
}

/** The owner's latest active locks that have an ended slot on the instance. */
function endedLocksOf(
  entry: Entry,
  instanceId: string,
  owner: string,
  now: Instant,
  budget?: Budget,
): Set<Lock> {
  const found = new Set<Lock>();
  let slots = 0;
  for (const lock of locksEnded(entry, instanceId, now)) {
    budget?.spend();
    if (lock.owner !== owner || lock.status !== 'ACTIVE' || lock.controller !== undefined || found.has(lock))
      continue;
    slots += lock.blockades.filter((blockade) => blockade.instanceId === instanceId).length;
    if (found.size === MAX_ENDED_LOCKS || slots > MAX_ENDED_SLOTS) break;
    found.add(lock);
  }
  return found;
}
