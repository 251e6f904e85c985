// Decides whether goods may come into stock, and as what.
import { ok, type Quantity, quoted, refuse, type Result } from '@daybook/kernel';
import { type Entry, withSerialKey } from '../entry/state';
import type { InstanceAdded } from '../events';
import type { InstanceFacts } from '../facts';
import { amountOf, checkInstance } from '../products/product';
import { expiryDateOf, type FeatureChanges, mergedFeatures } from './features';
import type { Instance } from './instance';
import { serialKeyOf, withoutBlanks } from './serials';

export interface Receipt {
  readonly serialNumber?: string;
  readonly batchId?: string;
  readonly quantity?: Quantity;
  readonly expiryDate?: string;
  readonly features?: FeatureChanges;
  readonly location?: string;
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
