import {
  addDuration,
  type Failure,
  type Instant,
  notFound,
  ok,
  present,
  type Quantity,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { Entry } from '../entry/state';
import type {
  BlockadeFacts,
  LockExtended,
  LockReason,
  ResourceLocked,
  ResourceUnlocked,
  Slot,
} from '../events';
import { pickInstance, pickQuantity, pickSlots, type Wish } from '../picking/picking';
import { amountOf, isTemporal } from '../products/product';
import { blockadeIdOf, type Lock } from './lock';

/** How long a lock lasts. With neither, until it is released. */
export interface Term {
  readonly ttl?: string;
  readonly expiresAt?: Instant;
}

export interface LockRequest extends Wish, Term {
  readonly owner: string;
  readonly reason?: LockReason;
  readonly quantity?: Quantity;
  readonly slots?: readonly Slot[];
}

export function decideLock(
  entry: Entry,
  lockId: string,
  request: LockRequest,
  now: Instant,
): Result<ResourceLocked> {
  const { productId } = entry.product;
  const { owner, reason = 'RESERVATION', instanceId } = request;
  const named = instanceId === undefined ? undefined : true;
  return endOf(request, now).flatMap((expiresAt) =>
    amountOf(entry.product, request.quantity)
      .flatMap((quantity) => pick(entry, quantity, request, now))
      .map((blockades) => ({
        type: 'ResourceLocked',
        data: { productId, lockId, owner, reason, expiresAt, named, blockades },
      })),
  );
}

export function decideRelease(
  { product }: Entry,
  lock: Lock,
  blockadeIds: readonly string[] | undefined,
): Result<ResourceUnlocked> {
  const data = { productId: product.productId, lockId: lock.lockId, owner: lock.owner };
  if (!blockadeIds) return ok({ type: 'ResourceUnlocked', data });
  const unmatched = new Set(blockadeIds);
  const released = lock.blockades.filter((blockade) => unmatched.delete(blockadeIdOf(lock.lockId, blockade)));
  const [unknown] = unmatched;
  if (unknown !== undefined)
    return notFound(`blockade that the lock ${quoted(lock.lockId)} holds with the id`, unknown);
  return ok({ type: 'ResourceUnlocked', data: { ...data, blockades: released.map(({ number }) => number) } });
}

export function decideExtension(
  { product }: Entry,
  lock: Lock,
  term: Term,
  now: Instant,
): Result<LockExtended> {
  const { lockId, owner } = lock;
  if (lock.status !== 'ACTIVE') return notActive(lockId);
  return endOf(term, now).map((end) => ({
    type: 'LockExtended',
    data: { productId: product.productId, lockId, owner, expiresAt: present(end, 'the new end') },
  }));
}

export function notActive(lockId: string): Failure {
  return refuse('LOCK_NOT_ACTIVE', `The lock ${quoted(lockId)} was released or fulfilled, or has run out.`);
}

export function invalidLock(detail: string): Failure {
  return refuse('INVALID_LOCK', detail);
}

function endOf({ ttl, expiresAt }: Term, now: Instant): Result<Instant | undefined> {
  const end = ttl === undefined ? expiresAt : addDuration(now, ttl);
  return end !== undefined && end <= now
    ? invalidLock(`The lock would end at ${end}, and it is now ${now}.`)
    : ok(end);
}

function pick(
  entry: Entry,
  quantity: string | undefined,
  request: LockRequest,
  now: Instant,
): Result<BlockadeFacts[]> {
  const { instanceId, slots } = request;
  const { productId } = entry.product;
  if (quantity === '0') return invalidLock('A lock must ask for a quantity above zero.');
  if (isTemporal(entry.product)) {
    if (!slots?.length) return invalidLock(`${quoted(productId)} is booked by time, so a lock needs slots.`);
    if (quantity?.includes('.')) return invalidLock(`A booking takes whole places, not ${quantity}.`);
    return checkApart(slots).flatMap(() => pickSlots(entry, quantity ?? '1', slots, request, now));
  }
  if (slots) return invalidLock(`${quoted(productId)} is not TEMPORAL, so it takes no slots.`);
  if (instanceId !== undefined) return pickInstance(entry, instanceId, quantity, request);
  if (quantity === undefined) return invalidLock('A lock needs a quantity or an instanceId.');
  return pickQuantity(entry, quantity, request, now);
}

function checkApart(slots: readonly Slot[]): Result<undefined> {
  const inOrder = slots.toSorted((a, b) => (a.from < b.from ? -1 : 1));
  const clash = inOrder.find(({ from }, index) => from < (inOrder[index - 1]?.to ?? from));
  return clash ? invalidLock(`The slot from ${clash.from} overlaps another of the same lock.`) : ok();
}
