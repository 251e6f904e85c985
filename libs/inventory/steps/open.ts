// How handlers reach an entry, an instance or a lock through their session.
import type { Session } from '@daybook/contract';
import { notFound, ok, present, quoted, refuse, type Result } from '@daybook/kernel';
import { InventoryEntry } from '../domain/entry/aggregate';
import { overdueOf } from '../domain/entry/overdue';
import { type Entry, findInstance } from '../domain/entry/state';
import type { StockedInstance } from '../domain/instances/instance';
import { lapsed } from '../domain/locks/evolve';
import type { Lock } from '../domain/locks/lock';
import { notActive } from '../domain/locks/locking';
import { InstanceOrigin, inventoryEvents, LockOrigin } from '../domain/streams';
import type { InstanceBody, LockBody } from '../fields';

/** Leaves room in a commit for its commands, even with the longest ids. The scheduler records the rest. */
const MAX_EXPIRIES_PER_COMMIT = 200;

const recordedExpiries = new WeakMap<Session, number>();

export interface OpenInstance {
  readonly entry: Entry;
  readonly instance: StockedInstance;
}

export interface OpenLock {
  readonly entry: Entry;
  readonly lock: Lock;
}

/** The entry as it stands at this instant, after recording what has run out. */
export async function openEntry(
  session: Session,
  productId: string,
  expectedVersion?: number,
): Promise<Result<Entry>> {
  let state = await session.load(InventoryEntry, productId);
  if (!state) return notFound('inventory entry for the product', productId);
  const recorded = recordedExpiries.get(session) ?? 0;
  const overdue = overdueOf(state, session.now, MAX_EXPIRIES_PER_COMMIT - recorded);
  if (overdue.count > 0) {
    recordedExpiries.set(session, recorded + overdue.count);
    await session.record(inventoryEvents, overdue.events);
    state = present(await session.load(InventoryEntry, productId), 'the entry');
  }
  const expected = await session.expectVersion(InventoryEntry, productId, expectedVersion);
  return expected.ok ? ok(lapsed(state, session.now)) : expected;
}

export async function openInstance(
  session: Session,
  { instanceId, expectedVersion }: InstanceBody,
): Promise<Result<OpenInstance>> {
  const origin = await session.load(InstanceOrigin, instanceId);
  if (!origin) return notFound('instance', instanceId);
  const opened = await openEntry(session, origin.productId, expectedVersion);
  return opened.flatMap((entry) => findInstance(entry, instanceId).map((instance) => ({ entry, instance })));
}

/** A lock of this owner that still holds something. */
export async function openLock(
  session: Session,
  { lockId, owner, expectedVersion }: LockBody,
): Promise<Result<OpenLock>> {
  const origin = await session.load(LockOrigin, lockId);
  if (!origin) return notFound('lock', lockId);
  if (origin.owner !== owner)
    return refuse('NOT_OWNER', `The lock ${quoted(lockId)} does not belong to ${quoted(owner)}.`);
  return (await openEntry(session, origin.productId, expectedVersion)).flatMap((entry) => {
    const lock = entry.locks.get(lockId);
    return lock ? ok({ entry, lock }) : notActive(lockId);
  });
}
