import { type Budget, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, surplus } from '../amounts';
import { type Entry, heldOf, locksHolding, resourceOf } from '../entry/state';
import type { InstanceMoved, InstanceSplit } from '../events';
import { factsOf, type StockedInstance } from '../instances/instance';
import { heldBy } from '../instances/removal';
import { isIndivisible } from '../picking/candidates';
import { checkStep } from '../products/product';

/** Moves whole instances with their blockades. Undefined if they are all there already. */
export function decideMove(
  entry: Entry,
  instances: readonly StockedInstance[],
  to: string,
  now: Instant,
  budget: Budget,
): Result<InstanceMoved | undefined> {
  const moving = instances.filter(({ location }) => location !== to);
  for (const instance of moving) {
    for (const { lockId, location } of locksHolding(entry, instance.instanceId, now)) {
      budget.spend();
      if (location !== undefined)
        return heldBy(instance, `the lock ${quoted(lockId)}, which asked for stock at ${quoted(location)}`);
    }
  }
  if (moving.length === 0) return ok(undefined);
  const instanceIds = moving.map(({ instanceId }) => instanceId);
  return ok({ type: 'InstanceMoved', data: { productId: entry.product.productId, instanceIds, to } });
}

/** Moves a part of an instance's free stock, which becomes the instance `instanceId`. */
export function decideSplit(
  entry: Entry,
  instance: StockedInstance,
  {
    instanceId,
    quantity,
    to,
  }: { readonly instanceId: string; readonly quantity: string; readonly to: string },
  now: Instant,
): Result<InstanceSplit> {
  const { product } = entry;
  const { productId, unit } = product;
  const subject = `The instance ${quoted(instance.instanceId)}`;
  if (quantity === '0') return refuse('INVALID_INSTANCE', 'A move needs a quantity above zero.');
  if (exceeds(instance.quantity, quantity) && isIndivisible(entry, instance, resourceOf(entry, instance)))
    return refuse(
      'INVALID_INSTANCE',
      `${subject} moves whole: ${instance.quantity} ${unit}, not ${quantity}.`,
    );
  const inSteps = checkStep(product, quantity, 'INVALID_INSTANCE');
  if (!inSteps.ok) return inSteps;
  const free = surplus(instance.quantity, heldOf(entry, instance, now));
  if (exceeds(quantity, free))
    return refuse('INSUFFICIENT_QUANTITY', `${subject} has ${free} ${unit} free to move, not ${quantity}.`);
  // The serial number of a lot stays with what stays.
  const facts = { ...factsOf(instance), instanceId, serialNumber: undefined, quantity, location: to };
  return ok({ type: 'InstanceSplit', data: { productId, ...facts, from: instance.instanceId } });
}
