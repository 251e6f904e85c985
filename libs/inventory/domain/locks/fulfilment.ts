import { type Instant, ok, type Quantity, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, least, minus, plus } from '../amounts';
import { type Entry, instanceIn, resourceOf } from '../entry/state';
import type { LockFulfilled, Shipment } from '../events';
import { isExpired } from '../instances/instance';
import { isIndivisible } from '../picking/candidates';
import { amountOf, isTemporal } from '../products/product';
import type { Lock } from './lock';
import { invalidLock, notActive } from './locking';

export function decideFulfilment(
  entry: Entry,
  lock: Lock,
  quantity: Quantity | undefined,
  now: Instant,
): Result<LockFulfilled> {
  const { lockId, owner } = lock;
  const { productId, unit } = entry.product;
  if (lock.status !== 'ACTIVE') return notActive(lockId);
  const amount = amountOf(entry.product, quantity);
  if (!amount.ok) return amount;
  const held = heldBy(lock);
  const wanted = amount.value ?? held;
  if (wanted === '0') return invalidLock('A fulfilment must ask for a quantity above zero.');
  if (exceeds(wanted, held)) {
    return refuse(
      'INSUFFICIENT_QUANTITY',
      `The lock ${quoted(lockId)} holds ${held} ${unit}, not ${wanted}.`,
    );
  }

  const data = { productId, lockId, owner };
  if (isTemporal(entry.product)) {
    if (wanted !== held)
      return invalidLock(
        `A booking is confirmed whole: ${held} places, not ${wanted}. Release the others first.`,
      );
    return checkGood(entry, lock, lock.blockades, now).map(() => ({ type: 'LockFulfilled', data }));
  }
  return shipmentsOf(entry, lock, wanted).flatMap((shipments) =>
    checkGood(entry, lock, shipments, now).map(() => ({
      type: 'LockFulfilled',
      data: { ...data, shipments },
    })),
  );
}

/** The instances that a fulfilment leaves with nothing. */
export function emptiedBy(entry: Entry, { data: { shipments = [] } }: LockFulfilled): string[] {
  return shipments
    .filter(({ instanceId, quantity }) => instanceIn(entry, instanceId).quantity === quantity)
    .map(({ instanceId }) => instanceId);
}

/** For a booking, the places in its fullest slot. */
function heldBy({ blockades }: Lock): string {
  const bySlot = new Map<Instant | undefined, string>();
  for (const { slot, quantity } of blockades)
    bySlot.set(slot?.from, plus(bySlot.get(slot?.from) ?? '0', quantity));
  return [...bySlot.values()].reduce((most, held) => (exceeds(held, most) ? held : most));
}

function shipmentsOf(entry: Entry, { blockades }: Lock, wanted: string): Result<Shipment[]> {
  const shipments: Shipment[] = [];
  let needed = wanted;
  for (const { number, instanceId, quantity: held } of blockades) {
    if (needed === '0') break;
    const quantity = least(needed, held);
    const instance = instanceIn(entry, instanceId);
    if (quantity !== held && isIndivisible(entry, instance, resourceOf(entry, instance))) {
      return invalidLock(
        `The instance ${quoted(instanceId)} ships whole: ${held} ${entry.product.unit}, not ${quantity}.`,
      );
    }
    shipments.push({ blockade: number, instanceId, quantity });
    needed = minus(needed, quantity);
  }
  return ok(shipments);
}

function checkGood(
  { instances }: Entry,
  { named }: Lock,
  parts: readonly { readonly instanceId: string }[],
  now: Instant,
): Result<undefined> {
  for (const { instanceId } of named ? [] : parts) {
    const { expiryDate } = instances.get(instanceId) ?? {};
    if (!isExpired({ expiryDate }, now)) continue;
    return refuse(
      'INSTANCE_EXPIRED',
      `The instance ${quoted(instanceId)} was good through ${expiryDate ?? ''}. Only a lock that names it can ship it.`,
    );
  }
  return ok();
}
