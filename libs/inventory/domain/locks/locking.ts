// Decisions that make a lock and set its end.
import {
  addDuration,
  type Instant,
  type JsonObject,
  ok,
  present,
  type Quantity,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { Entry } from '../entry/state';
import type { LockExtended, ResourceLocked } from '../events';
import type { LockReason, Slot, Wish } from '../facts';
import type { Search } from '../picking/candidates';
import { type Picked, pickInstance, pickQuantity, pickSlots } from '../picking/picking';
import { amountOf, checkStep, isSerialised, isTemporal } from '../products/product';
import { invalidLock, isOpen, type Lock, notActive } from './lock';

export const MAX_WAITING = 10_000;

/** How long a lock lasts. With neither, until it is released. */
export interface Term {
  readonly ttl?: string;
  readonly expiresAt?: Instant;
}

export interface LockRequest extends Wish, Term {
  readonly owner: string;
  readonly reason?: LockReason;
  readonly quantity?: Quantity;
  readonly wait?: boolean;
  readonly metadata?: JsonObject;
  readonly controller?: string;
}

export function decideLock(
  entry: Entry,
  lockId: string,
  request: LockRequest,
  search: Search,
): Result<ResourceLocked> {
  const { productId } = entry.product;
  const {
    owner,
    reason = 'RESERVATION',
    instanceId,
    location,
    criteria,
    slots,
    metadata,
    controller,
  } = request;
  const expiresAt = endOf(request, search.now);
  if (!expiresAt.ok) return expiresAt;
  const picked = amountOf(entry.product, request.quantity).flatMap((quantity) =>
    pick(entry, quantity, request, search),
  );
  if (!picked.ok) return picked;
  const { blockades, missing } = picked.value;
  const room = checkRoomToWait(entry, missing === '0' ? 0 : 1);
  if (!room.ok) return room;

  const by = slots ? 'SLOTS' : instanceId === undefined ? 'QUANTITY' : 'INSTANCE';
  const waits = missing !== '0';
  return ok({
    type: 'ResourceLocked',
    data: {
      productId,
      lockId,
      owner,
      reason,
      expiresAt: expiresAt.value,
      named: instanceId === undefined ? undefined : true,
      by,
      location,
      instanceId: waits ? instanceId : undefined,
      criteria: waits || by === 'QUANTITY' ? criteria : undefined,
      slots: waits ? slots?.map(({ from, to }) => ({ from, to })) : undefined,
      metadata,
      controller,
      blockades,
      waitingFor: waits ? missing : undefined,
    },
  });
}

export function decideExtension(
  { product }: Entry,
  lock: Lock,
  term: Term,
  now: Instant,
): Result<LockExtended> {
  const { lockId, owner } = lock;
  if (!isOpen(lock)) return notActive(lockId);
  return endOf(term, now).map((end) => ({
    type: 'LockExtended',
    data: { productId: product.productId, lockId, owner, expiresAt: present(end, 'the new end') },
  }));
}

export function checkRoomToWait({ waiting, product }: Entry, newcomers: number): Result<undefined> {
  return newcomers > 0 && waiting.size + newcomers > MAX_WAITING
    ? refuse(
        'TOO_LARGE',
        `At most ${MAX_WAITING} locks may wait for ${quoted(product.productId)}, and ${waiting.size} do.`,
      )
    : ok();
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
  search: Search,
): Result<Picked> {
  const { instanceId, slots, wait } = request;
  const { product } = entry;
  const { productId } = product;
  if (quantity === '0') return invalidLock('A lock must ask for a quantity above zero.');
  const inSteps = checkStep(product, quantity ?? (slots && '1'), 'INVALID_LOCK');
  if (!inSteps.ok) return inSteps;
  if (isTemporal(product)) {
    if (!slots?.length) return invalidLock(`${quoted(productId)} is booked by time, so a lock needs slots.`);
    if (quantity?.includes('.')) return invalidLock(`A booking takes whole places, not ${quantity}.`);
    return checkApart(slots).flatMap(() => pickSlots(entry, quantity ?? '1', { ...request, slots }, search));
  }
  if (slots) return invalidLock(`${quoted(productId)} is not TEMPORAL, so it takes no slots.`);
  if (instanceId !== undefined) {
    if (wait) return invalidLock('A lock that names an instance cannot wait, unless it has slots.');
    return pickInstance(entry, instanceId, quantity, request, search);
  }
  if (quantity === undefined) return invalidLock('A lock needs a quantity or an instanceId.');
  if (wait && isSerialised(product) && quantity.includes('.'))
    return invalidLock(
      `${quoted(productId)} is locked in whole instances, so ${quantity} would wait for ever.`,
    );
  return pickQuantity(entry, quantity, request, search);
}

function checkApart(slots: readonly Slot[]): Result<undefined> {
  const inOrder = slots.toSorted((a, b) => (a.from < b.from ? -1 : 1));
  const clash = inOrder.find(({ from }, index) => from < (inOrder[index - 1]?.to ?? from));
  return clash ? invalidLock(`The slot from ${clash.from} overlaps another of the same lock.`) : ok();
}
