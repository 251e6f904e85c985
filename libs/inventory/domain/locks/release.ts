import { notFound, ok, type Quantity, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, plus } from '../amounts';
import { type Entry, instanceIn, resourceOf } from '../entry/state';
import type { ResourceUnlocked } from '../events';
import { isIndivisible } from '../picking/candidates';
import { amountOf, checkStep, isSerialised, isTemporal } from '../products/product';
import { blockadeIdOf, invalidLock, type Lock } from './lock';
import { outcomeOf } from './outcome';

/** With neither, everything. */
export interface Release {
  readonly blockadeIds?: readonly string[];
  readonly quantity?: Quantity;
}

export function decideRelease(entry: Entry, lock: Lock, release: Release): Result<ResourceUnlocked> {
  const { lockId, owner } = lock;
  const event = (part: Partial<ResourceUnlocked['data']>): ResourceUnlocked => ({
    type: 'ResourceUnlocked',
    data: { productId: entry.product.productId, lockId, owner, ...part },
  });
  if (release.blockadeIds)
    return numbersOf(lock, release.blockadeIds).map((blockades) => event({ blockades }));
  return amountOf(entry.product, release.quantity).flatMap((quantity) => {
    const released = event({ quantity });
    return quantity === undefined
      ? ok(released)
      : checkPart(entry, lock, quantity, released).map(() => released);
  });
}

function numbersOf({ lockId, status, blockades }: Lock, blockadeIds: readonly string[]): Result<number[]> {
  if (status === 'WAITING')
    return invalidLock(`The lock ${quoted(lockId)} is waiting, so it is released by quantity or as a whole.`);
  const unmatched = new Set(blockadeIds);
  const released = blockades.filter(
    (blockade) => unmatched.size > 0 && unmatched.delete(blockadeIdOf(lockId, blockade)),
  );
  const [unknown] = unmatched;
  return unknown === undefined
    ? ok(released.map(({ number }) => number))
    : notFound(`blockade that the lock ${quoted(lockId)} holds with the id`, unknown);
}

function checkPart(entry: Entry, lock: Lock, quantity: string, event: ResourceUnlocked): Result<undefined> {
  const { product } = entry;
  const most = plus(lock.held, lock.waitingFor);
  if (quantity === '0') return invalidLock('A release must ask for a quantity above zero.');
  if (exceeds(quantity, most))
    return refuse(
      'INSUFFICIENT_QUANTITY',
      `The lock ${quoted(lock.lockId)} holds and waits for ${most} ${product.unit}, not ${quantity}.`,
    );
  if ((isTemporal(product) || isSerialised(product)) && quantity.includes('.'))
    return invalidLock(`${quoted(product.productId)} is released in whole numbers, not ${quantity}.`);
  const cut = outcomeOf(lock, event).changes.find(({ after }) => after && !after.slot)?.by;
  const instance = cut && instanceIn(entry, cut.instanceId);
  return instance && isIndivisible(entry, instance, resourceOf(entry, instance))
    ? invalidLock(
        `The instance ${quoted(instance.instanceId)} is released whole: ${instance.quantity} ${product.unit}, not ${cut.quantity}.`,
      )
    : checkStep(product, quantity, 'INVALID_LOCK');
}
