import { type Instant, quoted, type Result } from '@daybook/kernel';
import type { Entry } from '../entry/state';
import type { StockedInstance } from '../instances/instance';
import { checkFree } from '../instances/removal';
import { notReturnable } from './returning';

/** Undoing is exact only while the receipt's layer is as it was made. */
export function checkUndoable(entry: Entry, instance: StockedInstance, now: Instant): Result<undefined> {
  const subject = quoted(instance.instanceId);
  if (instance.outflowsAtReceipt === undefined)
    return notReturnable(`The instance ${subject} has changed since its receipt, or did not come by one.`);
  if (instance.outflowsAtReceipt !== entry.outflows)
    return notReturnable(
      `Since the receipt of ${subject}, stock of ${quoted(entry.product.productId)} has left or was revalued.`,
    );
  return checkFree(entry, instance, now);
}
