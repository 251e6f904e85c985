// Decides which of a lock's shipments come back, and at what cost.
import {
  accumulate,
  type Budget,
  type Failure,
  type Instant,
  ok,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { least, minus } from '../amounts';
import { amountIn, moneyIn } from '../costing/layers';
import type { Entry } from '../entry/state';
import type { InstanceFacts, LockTerms, ReturnedPart } from '../facts';
import { checkSerialIsNew } from '../instances/receipt';
import { serialKeyOf } from '../instances/serials';
import { tooEarly } from '../movements/dates';
import { checkStep, isSerialised } from '../products/product';
import { type Parcel, type Parcels, parcelsOut } from './parcels';

const STEPS_PER_PARCEL = 5;

export interface Comeback {
  readonly parcel: Parcel;
  readonly part: ReturnedPart;
}

/** The last shipped first. Without a quantity, all that is out. */
export function decideComebacks(
  { product, costing }: Entry,
  { lockId, by }: LockTerms,
  parcels: Parcels,
  { quantity: wanted, instanceId }: { readonly quantity?: string; readonly instanceId?: string },
  budget: Budget,
): Result<Comeback[]> {
  if (wanted === '0') return refuse('INVALID_INSTANCE', 'A return needs a quantity above zero.');
  const inSteps = checkStep(product, wanted, 'INVALID_INSTANCE');
  if (!inSteps.ok) return inSteps;
  if (isSerialised(product) && wanted?.includes('.'))
    return refuse(
      'INVALID_INSTANCE',
      `${quoted(product.productId)} comes back in whole numbers, not ${wanted}.`,
    );
  const comebacks: Comeback[] = [];
  let needed = wanted;
  for (const parcel of parcelsOut(parcels, instanceId)) {
    budget.spend(STEPS_PER_PARCEL);
    const quantity = least(needed ?? parcel.quantity, parcel.quantity);
    const cost =
      costing && parcel.cost && amountIn(moneyIn(costing, parcel.cost).draw(quantity, parcel.quantity));
    const { number, accountId } = parcel;
    comebacks.push({
      parcel,
      part: { parcel: number, instanceId: parcel.instanceId, quantity, cost, accountId },
    });
    needed &&= minus(needed, quantity);
    if (needed === '0') return ok(comebacks);
  }
  if (wanted === undefined && comebacks.length > 0) return ok(comebacks);

  const found = `The lock ${quoted(lockId)} has ${minus(wanted ?? '0', needed ?? '0')} ${product.unit}${instanceId === undefined ? '' : ` of the instance ${quoted(instanceId)}`} out`;
  return by === undefined
    ? notReturnable(`${found} that can come back. What it shipped under an earlier release cannot.`)
    : refuse('INSUFFICIENT_QUANTITY', wanted === undefined ? `${found}.` : `${found}, not ${wanted}.`);
}

export function checkHadLeft(comebacks: readonly Comeback[], appliesAt: Instant): Result<undefined> {
  const later = comebacks.find(({ parcel }) => appliesAt < parcel.leftAt)?.parcel;
  return later ? tooEarly(appliesAt, `the instance ${quoted(later.instanceId)} left`, later.leftAt) : ok();
}

export function checkRestockable(
  { costing }: Entry,
  parcel: Parcel,
  { contents }: InstanceFacts,
): Result<undefined> {
  const subject = `instance ${quoted(parcel.instanceId)}`;
  if (contents) return notReturnable(`The ${subject} was a package.`);
  if (costing && parcel.cost === undefined)
    return notReturnable(`The ${subject} left before costing began, so it has no cost to come back at.`);
  return ok();
}

/** The new instances. A serial number that only labels a lot is dropped if the rest of that lot still has it. */
export function decideRestocking(entry: Entry, arriving: readonly InstanceFacts[]): Result<InstanceFacts[]> {
  const { product } = entry;
  const taken = new Set<string>();
  return accumulate(arriving, (facts): Result<InstanceFacts> => {
    const isNew = checkSerialIsNew(entry, facts, taken);
    if (facts.serialNumber !== undefined) taken.add(serialKeyOf(product, facts.serialNumber));
    if (isNew.ok) return ok(facts);
    return isSerialised(product) ? isNew : ok({ ...facts, serialNumber: undefined });
  });
}

export function notReturnable(detail: string): Failure {
  return refuse('NOT_RETURNABLE', detail);
}
