// How handlers reach an entry, an instance or a lock through their session.
import type { Session } from '@daybook/contract';
import { notFound, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { InventoryEntry } from '../domain/entry/aggregate';
import { overdueOf } from '../domain/entry/overdue';
import { type Entry, findInstance, instanceIn } from '../domain/entry/state';
import type { LockTerms } from '../domain/facts';
import type { StockedInstance } from '../domain/instances/instance';
import { controlled, notActive, type StockedLock } from '../domain/locks/lock';
import { InstanceOrigin, inventoryEvents, LockOrigin } from '../domain/streams';
import type { InstanceBody } from '../fields';
import { allowanceOf } from './allowance';
import { record } from './door';
import { loadEntry } from './load';

export interface OpenInstance {
  readonly entry: Entry;
  readonly instance: StockedInstance;
}

export interface OpenLock {
  readonly entry: Entry;
  readonly lock: StockedLock;
}

/** Names a lock, and who is asking: its `owner` in a command, or the module that is its `controller`. */
export interface LockRef {
  readonly lockId: string;
  /** Spares looking it up. */
  readonly productId?: string;
  readonly owner?: string;
  readonly controller?: string;
  readonly expectedVersion?: number;
}

/** The entry as it stands at this instant, after recording what has run out. */
export async function openEntry(
  session: Session,
  productId: string,
  expectedVersion?: number,
): Promise<Result<Entry>> {
  const loaded = await loadEntry(session, productId);
  if (!loaded.ok) return loaded;
  const entry = await withOverdueRecorded(session, loaded.value);
  const expected = await session.expectVersion(InventoryEntry, productId, expectedVersion);
  return expected.map(() => entry);
}

export async function openInstance(
  session: Session,
  { instanceId, expectedVersion }: InstanceBody,
): Promise<Result<OpenInstance>> {
  const origin = await session.load(InstanceOrigin, instanceId);
  if (!origin) return notFound('instance', instanceId);
  const opened = await openEntry(session, origin.data.productId, expectedVersion);
  return opened.flatMap((entry) => findInstance(entry, instanceId).map((instance) => ({ entry, instance })));
}

export function withInstance(entry: Entry, instanceId: string): OpenInstance {
  return { entry, instance: instanceIn(entry, instanceId) };
}

/** How a lock began, whether or not it has ended. */
export async function findLock(session: Session, ref: LockRef): Promise<Result<LockOrigin>> {
  const origin = await session.load(LockOrigin, ref.lockId);
  return origin ? checkCaller(origin.terms, ref).map(() => origin) : notFound('lock', ref.lockId);
}

export async function openEntryOf(session: Session, ref: LockRef): Promise<Result<Entry>> {
  const found = ref.productId === undefined ? await findLock(session, ref) : ok({ productId: ref.productId });
  return found.ok ? openEntry(session, found.value.productId, ref.expectedVersion) : found;
}

/** A lock that still holds or waits for something. */
export async function openLock(session: Session, ref: LockRef): Promise<Result<OpenLock>> {
  return (await openEntryOf(session, ref)).flatMap((entry) => liveLock(entry, ref));
}

export function liveLock(entry: Entry, ref: LockRef): Result<OpenLock> {
  const lock = entry.locks.get(ref.lockId);
  return lock ? checkCaller(lock, ref).map(() => ({ entry, lock })) : notActive(ref.lockId);
}

function checkCaller(lock: LockTerms, { owner, controller }: LockRef): Result<undefined> {
  if (lock.controller !== undefined && lock.controller !== controller) return controlled(lock);
  return owner === undefined || owner === lock.owner
    ? ok()
    : refuse('NOT_OWNER', `The lock ${quoted(lock.lockId)} does not belong to ${quoted(owner)}.`);
}

async function withOverdueRecorded(session: Session, entry: Entry): Promise<Entry> {
  if (entry.lockDeadlines.size === 0 && entry.expiries.size === 0) return entry;
  const allowance = allowanceOf(session);
  for (let limit = allowance.expiries; limit > 0; limit >>= 1) {
    const { events, count } = overdueOf(entry, session.now, limit);
    if (count === 0) break;
    const bytes = session.bytesOf(inventoryEvents, events);
    if (bytes > allowance.bytes) continue;
    allowance.expiries -= count;
    allowance.bytes -= bytes;
    return record(session, entry, events);
  }
  return entry;
}
