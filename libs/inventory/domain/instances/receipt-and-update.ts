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
import { type Entry, heldOf, resourceOf, withSerialKey } from '../entry/state';
import type { InstanceAdded, InstanceUpdated } from '../events';
import type { Features, InstanceChanges, InstanceFacts } from '../facts';
import { isIndivisible } from '../picking/candidates';
import { amountOf, checkInstance } from '../products/product';
import { dateOf, type Instance, type StockedInstance, withChanges } from './instance';
import { checkFree, heldBy } from './removal';
import { serialKeyOf, withoutBlanks } from './serials';

/** `null` drops a feature. */
export type FeatureChanges = Readonly<Record<string, Scalar | null>>;

export interface Receipt {
  readonly serialNumber?: string;
  readonly batchId?: string;
  readonly quantity?: Quantity;
  readonly expiryDate?: string;
  readonly features?: FeatureChanges;
  readonly location?: string;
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
  entry: Entry,
  instanceId: string,
  receipt: Receipt,
  contents: readonly Instance[],
): Result<InstanceAdded> {
  const { product } = entry;
  const { productId } = product;
  const { location, expiryDate: statedExpiryDate } = receipt;
  const serialNumber = receipt.serialNumber && serialKeyOf(product, receipt.serialNumber);
  const batchId = receipt.batchId && withoutBlanks(receipt.batchId);
  if (serialNumber === '' || batchId === '')
    return refuse(
      'INVALID_INSTANCE',
      `A ${batchId === '' ? 'batchId' : 'serialNumber'} needs more than blanks.`,
    );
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
    location,
  };
  const expiryDate = checkInstance(product, facts).flatMap(() => expiryDateOf(facts, contents));
  if (!expiryDate.ok) return expiryDate;
  return checkSerialIsNew(entry, facts).map(() => ({
    type: 'InstanceAdded',
    data: { productId, ...facts, expiryDate: expiryDate.value },
  }));
}

/** `arriving` are the keys of those that come with it. */
export function checkSerialIsNew(
  entry: Entry,
  { serialNumber }: InstanceFacts,
  arriving?: ReadonlySet<string>,
): Result<undefined> {
  if (serialNumber === undefined) return ok();
  const key = serialKeyOf(entry.product, serialNumber);
  const [twin] = withSerialKey(entry, key);
  return twin === undefined && !arriving?.has(key)
    ? ok()
    : refuse(
        'DUPLICATE_SERIAL',
        `The serial number ${quoted(serialNumber)} of ${quoted(entry.product.productId)} is already in stock.`,
      );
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
