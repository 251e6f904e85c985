// Narrows a wish to the ranks that may suit it, so that a lock jumps over the stock that cannot.
import {
  type Budget,
  type Condition,
  type FieldCondition,
  fieldConditionsOf,
  type Operand,
  parseDate,
} from '@daybook/kernel';
import { type Entry, withSerialKey } from '../entry/state';
import { isTemporal } from '../products/product';
import { EVERYTHING, labelOf, nextRank } from './free-stock-index';
import { afterDay, FIRST_RANK, NO_RANK, rankOf } from './rank';
import { ANYWHERE, between, intersection, listed, type Seek, union } from './seeks';

/** Also of one that no index can serve, since the matcher has to read it. */
const STEPS_PER_OPERAND = 2;

/** What is the same in every lane is worked out once, before the first is opened. */
export type LaneSeek = (lane: string) => Seek;

/** It finds every instance of a lane that meets the keyed criteria and `also`, and perhaps others. */
export function seekFor(
  entry: Entry,
  criteria: readonly Condition[],
  also: readonly Seek[],
  budget: Budget,
): LaneSeek {
  const labelled =
    (label: string): LaneSeek =>
    (lane) =>
    (from) => {
      budget.spend();
      return nextRank(entry.freeStock, lane, label, from);
    };
  const everywhere =
    (seek: Seek): LaneSeek =>
    () =>
      seek;
  const combined =
    (combine: typeof intersection, parts: readonly LaneSeek[]): LaneSeek =>
    (lane) => {
      budget.spend(parts.length >> 2);
      return combine(
        parts.map((part) => part(lane)),
        budget,
      );
    };

  const equalToAny = (field: string, operands: readonly Operand[]): LaneSeek => {
    const values = operands.filter((operand) => typeof operand !== 'object');
    if (field === 'batchKey' || field === 'location' || field.startsWith('features.'))
      return combined(
        union,
        values.map((value) => labelled(labelOf(field, value))),
      );
    // A number is equal to many texts: 7, 07 and 7.0.
    if (!values.every((value) => typeof value === 'string')) return everywhere(ANYWHERE);
    if (field === 'id') return everywhere(ranksOf(entry, values));
    if (field === 'serialKey')
      return everywhere(
        ranksOf(
          entry,
          values.flatMap((key) => [...withSerialKey(entry, key)]),
        ),
      );
    if (field === 'productId')
      return everywhere(values.includes(entry.product.productId) ? ANYWHERE : listed([]));
    if (field !== 'resourceId') return everywhere(ANYWHERE);
    const resources = values.flatMap((resourceId) => entry.resources.get(resourceId) ?? []);
    const pools = resources.filter(({ kind }) => kind === 'POOL');
    return combined(union, [
      everywhere(
        ranksOf(
          entry,
          resources.flatMap(({ occupant }) => occupant ?? []),
        ),
      ),
      ...pools.map(({ resourceId }) => labelled(labelOf(field, resourceId))),
    ]);
  };

  const seekOf = (condition: Condition): LaneSeek => {
    budget.spend();
    if ('all' in condition) return combined(intersection, condition.all.map(seekOf));
    if ('any' in condition) return combined(union, condition.any.map(seekOf));
    if ('not' in condition) return everywhere(ANYWHERE);
    if (condition.field === 'expiryDate' && !isTemporal(entry.product))
      return everywhere(expiringWithin(condition));
    const operands = condition.eq === undefined ? condition.in : [condition.eq];
    return operands ? equalToAny(condition.field, operands) : everywhere(ANYWHERE);
  };

  for (const { eq, in: operands = [] } of criteria.flatMap(fieldConditionsOf))
    budget.spend(STEPS_PER_OPERAND * (operands.length + (eq === undefined ? 0 : 1)));
  return combined(intersection, [...also.map(everywhere), ...criteria.map(seekOf), labelled(EVERYTHING)]);
}

/** Finds those of the instances that are in stock. */
export function ranksOf({ instances, product }: Entry, instanceIds: readonly string[]): Seek {
  return listed(
    instanceIds.flatMap((id) => instances.get(id) ?? []).map((instance) => rankOf(product, instance)),
  );
}

function expiringWithin({ eq, gt, gte, lt, lte }: FieldCondition): Seek {
  const dateIn = (operand: Operand | undefined): string[] => {
    const date = parseDate(operand);
    return date.ok ? [date.value] : [];
  };
  const firsts = [...dateIn(eq ?? gte), ...dateIn(gt).map(afterDay)];
  const ends = [...dateIn(eq ?? lte).map(afterDay), ...dateIn(lt)];
  return between(firsts.sort().at(-1) ?? FIRST_RANK, ends.sort()[0] ?? NO_RANK);
}
