// Keeps every past date from showing goods that had not come, or value without stock.
import { type Failure, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, minus } from '../amounts';
import type { Entry } from '../entry/state';
import { leaves, type Movement, revalues } from './movement';

export function checkNotFuture(appliesAt: Instant | undefined, now: Instant): Result<undefined> {
  return appliesAt !== undefined && appliesAt > now
    ? refuse('INVALID_MOVEMENT', `A movement cannot be dated ${appliesAt}: it is now ${now}.`)
    : ok();
}

export function checkDate(entry: Entry, movement: Movement, appliesAt: Instant): Result<undefined> {
  for (const { instance, quantity } of movement.kind === 'RETURN' ? [] : movement.goods) {
    if (!instance) continue;
    const { instanceId, createdAt, arrivedAt = createdAt, found } = instance;
    if (appliesAt < arrivedAt)
      return tooEarly(appliesAt, `the instance ${quoted(instanceId)} came`, arrivedAt);
    const takesFound =
      found && movement.kind !== 'SURPLUS' && exceeds(found.quantity, minus(instance.quantity, quantity));
    if (takesFound && appliesAt < found.at)
      return tooEarly(appliesAt, `a count found more of the instance ${quoted(instanceId)}`, found.at);
  }
  const { costing, valuedAt, product } = entry;
  const drawsOnValue = revalues(movement) || (costing !== undefined && leaves(movement));
  return drawsOnValue && valuedAt !== undefined && appliesAt < valuedAt
    ? tooEarly(appliesAt, `${quoted(product.productId)} had its latest arrival or revaluation`, valuedAt)
    : ok();
}

export function tooEarly(appliesAt: Instant, what: string, at: Instant): Failure {
  return refuse('INVALID_MOVEMENT', `This movement cannot be dated ${appliesAt}: ${what} at ${at}.`);
}
