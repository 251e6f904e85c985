import { type Instant, ok, type Quantity, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, least, minus } from '../amounts';
import { type Entry, instanceIn, resourceOf } from '../entry/state';
import type { InstanceUpdated, LockFulfilled } from '../events';
import type { Blockade } from '../facts';
import { isExpired } from '../instances/instance';
import { restatementOf } from '../instances/update';
import { isIndivisible } from '../picking/candidates';
import { amountOf, checkStep, isTemporal } from '../products/product';
import { invalidLock, isOpen, type Lock, notActive } from './lock';

export interface Fulfilment {
  /** To be recorded first. */
  readonly restatements: readonly InstanceUpdated[];
  readonly fulfilment: LockFulfilled;
  /** The instances that it leaves with nothing. */
  readonly emptied: readonly string[];
}

export function decideFulfilment(
  entry: Entry,
  lock: Lock,
  quantity: Quantity | undefined,
  now: Instant,
): Result<Fulfilment> {
  const { lockId, owner, held } = lock;
  const { product } = entry;
  const { productId, unit } = product;
  if (!isOpen(lock)) return notActive(lockId);
  const amount = amountOf(product, quantity);
  if (!amount.ok) return amount;
  if (amount.value === '0') return invalidLock('A fulfilment must ask for a quantity above zero.');
  const wanted = amount.value ?? held;
  if (wanted === '0')
    return refuse('INSUFFICIENT_QUANTITY', `The lock ${quoted(lockId)} is waiting, and holds nothing yet.`);
  if (exceeds(wanted, held))
    return refuse(
      'INSUFFICIENT_QUANTITY',
      `The lock ${quoted(lockId)} holds ${held} ${unit}, not ${wanted}.`,
    );

  if (isTemporal(product)) {
    if (wanted !== held)
      return invalidLock(
        `A booking is confirmed whole: ${held} places, not ${wanted}. Release the others first.`,
      );
    return checkGood(entry, lock, lock.blockades, now).map(() => ({
      restatements: [],
      fulfilment: { type: 'LockFulfilled', data: { productId, lockId, owner } },
      emptied: [],
    }));
  }
  return checkStep(product, wanted, 'INVALID_LOCK')
    .flatMap(() => firstParts(entry, lock, wanted))
    .flatMap((parts) =>
      checkGood(entry, lock, parts, now).map(() => ({
        restatements: restatementsOf(entry, parts),
        fulfilment: shipmentOf(entry, lock, parts),
        emptied: parts
          .filter((part) => instanceIn(entry, part.instanceId).quantity === part.quantity)
          .map(({ instanceId }) => instanceId),
      })),
    );
}

/** Counts all that the locks hold of one instance as shipped. */
export function fulfilmentsOn(
  entry: Entry,
  locks: readonly Lock[],
  instanceId: string,
): (InstanceUpdated | LockFulfilled)[] {
  const shipments = locks.map((lock) =>
    shipmentOf(
      entry,
      lock,
      lock.blockades.filter((blockade) => blockade.instanceId === instanceId),
    ),
  );
  return shipments.some(({ data }) => data.tracked)
    ? [...restatementsOf(entry, [{ instanceId }]), ...shipments]
    : shipments;
}

function shipmentOf(entry: Entry, { lockId, owner }: Lock, parts: readonly Blockade[]): LockFulfilled {
  const { productId } = entry.product;
  const location = parts[0] && instanceIn(entry, parts[0].instanceId).location;
  const shipments = parts.map(({ number, instanceId, quantity }) => {
    const instance = instanceIn(entry, instanceId);
    return {
      blockade: number,
      instanceId,
      quantity,
      location: instance.location === location ? undefined : (instance.location ?? null),
      revision: instance.revision === 'UNLISTED' ? 1 : instance.revision,
    };
  });
  const tracked = isTemporal(entry.product) ? undefined : true;
  return { type: 'LockFulfilled', data: { productId, lockId, owner, shipments, location, tracked } };
}

function restatementsOf(entry: Entry, parts: readonly { readonly instanceId: string }[]): InstanceUpdated[] {
  return parts
    .map(({ instanceId }) => instanceIn(entry, instanceId))
    .filter(({ revision }) => revision === 'UNLISTED')
    .map((instance) => restatementOf(entry, instance));
}

/** The first blockades, each with the quantity that it ships. */
function firstParts(entry: Entry, { blockades }: Lock, wanted: string): Result<Blockade[]> {
  const parts: Blockade[] = [];
  let needed = wanted;
  for (const blockade of blockades) {
    if (needed === '0') break;
    const { instanceId, quantity: held } = blockade;
    const quantity = least(needed, held);
    const instance = instanceIn(entry, instanceId);
    if (quantity !== held && isIndivisible(entry, instance, resourceOf(entry, instance)))
      return invalidLock(
        `The instance ${quoted(instanceId)} ships whole: ${held} ${entry.product.unit}, not ${quantity}.`,
      );
    parts.push({ ...blockade, quantity });
    needed = minus(needed, quantity);
  }
  return ok(parts);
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
