import { epochMsOf, type Instant, instantAt } from '@daybook/kernel';
import type { InstanceExpired, LockExpired } from '../events';
import { isExpired } from '../instances/instance';
import type { Entry } from './state';

export interface Overdue {
  readonly events: readonly (LockExpired | InstanceExpired)[];
  /** Of the locks and instances in them. */
  readonly count: number;
}

export function hasOverdueLock({ lockDeadlines }: Entry, now: Instant): boolean {
  const [first] = lockDeadlines.entries();
  return first !== undefined && first[0][0] <= epochMsOf(now);
}

/** What has run out and is not recorded yet: the oldest `limit` locks and instances. */
export function overdueOf(
  { product: { productId }, lockDeadlines, expiries }: Entry,
  now: Instant,
  limit: number,
): Overdue {
  const locks: LockExpired[] = [];
  for (const [[dueMs, lockId], owner] of lockDeadlines.entries()) {
    if (locks.length === limit || dueMs > epochMsOf(now)) break;
    locks.push({ type: 'LockExpired', data: { productId, lockId, owner, expiredAt: instantAt(dueMs) } });
  }
  const instanceIds: string[] = [];
  for (const [[expiryDate, instanceId]] of expiries.entries()) {
    if (locks.length + instanceIds.length === limit || !isExpired({ expiryDate }, now)) break;
    instanceIds.push(instanceId);
  }
  return {
    events:
      instanceIds.length === 0
        ? locks
        : [...locks, { type: 'InstanceExpired', data: { productId, instanceIds } }],
    count: locks.length + instanceIds.length,
  };
}
