// Decisions about one instance: receiving it and changing it.
import {
  canonicalJson,
  type Instant,
  ok,
  own,
  parseInstant,
  type Quantity,
  quoted,
  refuse,
  type Result,
  type Scalar,
} from '@daybook/kernel';
import { exceeds } from '../amounts';
import { peakOf } from '../bookings/calendar';
import { type Entry, resourceOf } from '../entry/state';
import type { Features, InstanceAdded, InstanceFacts, InstanceUpdated } from '../events';
import { isIndivisible } from '../picking/candidates';
import { amountOf, checkInstance } from '../products/product';
import { dateOf, type Instance, type StockedInstance, withChanges } from './instance';
import { checkFree, heldBy } from './removal';

/** `null` drops a feature. */
export type FeatureChanges = Readonly<Record<string, Scalar | null>>;

export interface Receipt {
  readonly serialNumber?: string;
  readonly batchId?: string;
  readonly quantity?: Quantity;
  readonly expiryDate?: string;
  readonly features?: FeatureChanges;
}

export interface Update {
  /** All of them, after the change. */
  readonly features?: Features;
  readonly quantity?: Quantity;
  readonly note?: string;
}

export function mergedFeatures(features: Features | undefined, changes: FeatureChanges): Features {
  const merged = Object.entries({ ...features, ...changes });
  return Object.fromEntries(merged.filter((feature): feature is [string, Scalar] => feature[1] !== null));
}

/** `contents` is empty unless the instance is a package. */
export function decideReceipt(
  { product, serials }: Entry,
  instanceId: string,
  receipt: Receipt,
  contents: readonly Instance[],
): Result<InstanceAdded> {
  const { productId } = product;
  const { serialNumber, batchId, expiryDate: statedExpiryDate } = receipt;
  const amount = amountOf(product, receipt.quantity);
  if (!amount.ok) return amount;
  if (amount.value === '0') return refuse('INVALID_INSTANCE', 'A new instance needs a quantity above zero.');
  const facts: InstanceFacts = {
    instanceId,
    serialNumber,
    batchId,
    quantity: amount.value ?? '1',
    statedExpiryDate,
    features: receipt.features && mergedFeatures(undefined, receipt.features),
    contents: contents.length === 0 ? undefined : contents.map((content) => content.instanceId),
  };
  const expiryDate = checkInstance(product, facts).flatMap(() => expiryDateOf(facts, contents));
  if (!expiryDate.ok) return expiryDate;
  if (serialNumber !== undefined && serials.has(serialNumber)) {
    return refuse(
      'DUPLICATE_SERIAL',
      `The serial number ${quoted(serialNumber)} of ${quoted(productId)} is already in stock.`,
    );
  }
  return ok({ type: 'InstanceAdded', data: { productId, ...facts, expiryDate: expiryDate.value } });
}

/** Undefined if nothing changes and there is no note to keep. */
export function decideUpdate(
  entry: Entry,
  before: StockedInstance,
  update: Update,
  contents: readonly Instance[],
  now: Instant,
): Result<InstanceUpdated | undefined> {
  const { product } = entry;
  const amount = amountOf(product, update.quantity);
  if (!amount.ok) return amount;
  const quantity = amount.value === before.quantity ? undefined : amount.value;
  const features =
    canonicalJson(update.features) === canonicalJson(before.features ?? {}) ? undefined : update.features;
  const after = withChanges(before, { quantity, features });
  return checkInstance(product, after)
    .flatMap(() => (quantity === undefined ? ok() : checkNewQuantity(entry, before, quantity, now)))
    .flatMap(() => expiryDateOf(after, contents))
    .map((date) => {
      const changes = {
        features,
        quantity,
        expiryDate: date === before.expiryDate ? undefined : (date ?? null),
        note: update.note,
      };
      if (Object.values(changes).every((value) => value === undefined)) return undefined;
      return {
        type: 'InstanceUpdated',
        data: { productId: product.productId, instanceId: before.instanceId, ...changes },
      };
    });
}

function checkNewQuantity(
  entry: Entry,
  instance: StockedInstance,
  quantity: string,
  now: Instant,
): Result<undefined> {
  if (instance.packageId !== undefined || isIndivisible(entry, instance, resourceOf(entry, instance))) {
    return checkFree(entry, instance, now);
  }
  if (exceeds(quantity, instance.quantity)) return ok();
  const calendar = entry.calendars.get(instance.instanceId);
  const held = calendar ? peakOf(calendar, { from: now }, instance.quantity) : instance.held;
  return exceeds(held, quantity)
    ? heldBy(instance, `locks for ${held} ${entry.product.unit}, which is more than ${quantity}`)
    : ok();
}

/** The earliest of the instance's own date and those of its contents. */
function expiryDateOf(
  { statedExpiryDate, features = {} }: InstanceFacts,
  contents: readonly Instance[],
): Result<string | undefined> {
  const given = statedExpiryDate ?? own(features, 'expiryDate');
  const parsed = given === undefined ? undefined : parseInstant(given);
  if (parsed && !parsed.ok) return refuse('INVALID_INSTANCE', `The feature "expiryDate" ${parsed.error}.`);
  const dates = [parsed && dateOf(parsed.value), ...contents.map(({ expiryDate }) => expiryDate)];
  return ok(dates.filter((date) => date !== undefined).sort()[0]);
}
