// Decides a count, or a change of features.
import { canonicalJson, type Instant, ok, type Quantity, type Result } from '@daybook/kernel';
import { exceeds } from '../amounts';
import { type Entry, heldOf, resourceOf } from '../entry/state';
import type { InstanceUpdated } from '../events';
import type { Features, InstanceChanges } from '../facts';
import { isIndivisible } from '../picking/candidates';
import { amountOf, checkInstance } from '../products/product';
import { expiryDateOf } from './features';
import { type Instance, type StockedInstance, withChanges } from './instance';
import { checkFree, heldBy } from './removal';

export interface Update {
  /** All of them, after the change. */
  readonly features?: Features;
  readonly quantity?: Quantity;
  readonly note?: string;
}

/** Undefined if nothing changes and there is no note to keep. A new quantity has yet to pass `checkNewQuantity`. */
export function decideUpdate(
  entry: Entry,
  before: StockedInstance,
  update: Update,
  contents: readonly Instance[],
): Result<InstanceUpdated | undefined> {
  const { product } = entry;
  const amount = amountOf(product, update.quantity);
  if (!amount.ok) return amount;
  const quantity = amount.value === before.quantity ? undefined : amount.value;
  const features =
    canonicalJson(update.features) === canonicalJson(before.features ?? {}) ? undefined : update.features;
  const after = withChanges(before, { quantity, features });
  return checkInstance(product, after)
    .flatMap(() => expiryDateOf(after, contents))
    .map((date) => {
      const changes = {
        features,
        quantity,
        expiryDate: date === before.expiryDate ? undefined : (date ?? null),
        note: update.note,
      };
      if (Object.values(changes).every((value) => value === undefined)) return undefined;
      const revised = features && revisionOf({ ...after, expiryDate: date }, changes.expiryDate);
      return {
        type: 'InstanceUpdated',
        data: { productId: product.productId, instanceId: before.instanceId, ...changes, ...revised },
      };
    });
}

/** Numbers the features that an earlier release last changed, so that a shipment can point to them. */
export function restatementOf({ product: { productId } }: Entry, instance: StockedInstance): InstanceUpdated {
  return {
    type: 'InstanceUpdated',
    data: { productId, instanceId: instance.instanceId, ...revisionOf(instance) },
  };
}

function revisionOf(
  { features = {}, expiryDate, revision }: StockedInstance,
  changedDate?: string | null,
): InstanceChanges & { readonly revision: number } {
  return {
    features,
    expiryDate: expiryDate ?? changedDate,
    revision: typeof revision === 'number' ? revision + 1 : 1,
  };
}

export function checkNewQuantity(
  entry: Entry,
  instance: StockedInstance,
  quantity: string,
  now: Instant,
): Result<undefined> {
  if (instance.packageId !== undefined || isIndivisible(entry, instance, resourceOf(entry, instance))) {
    return checkFree(entry, instance, now);
  }
  if (exceeds(quantity, instance.quantity)) return ok();
  const held = heldOf(entry, instance, now);
  return exceeds(held, quantity)
    ? heldBy(instance, `locks for ${held} ${entry.product.unit}, which is more than ${quantity}`)
    : ok();
}
