// Narrows criteria to the ranks that may meet them, so that a lock jumps over the stock that cannot.
import { type Condition, type FieldCondition, type Operand, parseDate } from '@daybook/kernel';
import type { Entry } from '../entry/state';
import { isTemporal } from '../products/product';
import { EVERYTHING, labelOf, nextRank, rankOf, ranksOfDay } from './free-stock-index';

/** The lowest rank from `from` on that may match, or Infinity. Successive calls never go back. */
export type Seek = (from: number) => number;

const ANYWHERE: Seek = (from) => from;
const NOWHERE: Seek = () => Infinity;

/** It finds every instance of the lane that meets the criteria, and perhaps others. */
export function seekIn(entry: Entry, lane: string, criteria: Condition | undefined): Seek {
  const labelled =
    (label: string): Seek =>
    (from) =>
      nextRank(entry.freeStock, lane, label, from);

  const only = (instanceId: string | undefined): Seek => {
    const instance = instanceId === undefined ? undefined : entry.instances.get(instanceId);
    if (!instance) return NOWHERE;
    const rank = rankOf(entry.product, instance);
    return between(rank, rank);
  };

  const equalTo = (field: string, operand: Operand): Seek => {
    if (typeof operand === 'object') return NOWHERE;
    if (field === 'batchId' || field.startsWith('features.')) return labelled(labelOf(field, operand));
    // A number is equal to many texts: 7, 07 and 7.0.
    if (typeof operand !== 'string') return ANYWHERE;
    if (field === 'id') return only(operand);
    if (field === 'serialNumber') return only(entry.serials.get(operand));
    if (field === 'productId') return operand === entry.product.productId ? ANYWHERE : NOWHERE;
    if (field !== 'resourceId') return ANYWHERE;
    const resource = entry.resources.get(operand);
    return resource?.kind === 'POOL' ? labelled(labelOf(field, operand)) : only(resource?.occupant);
  };

  const seekOf = (condition: Condition): Seek => {
    if ('all' in condition) return intersection(condition.all.map(seekOf));
    if ('any' in condition) return union(condition.any.map(seekOf));
    if ('not' in condition) return ANYWHERE;
    if (condition.field === 'expiryDate' && !isTemporal(entry.product)) return expiringWithin(condition);
    const operands = condition.eq === undefined ? condition.in : [condition.eq];
    return operands ? union(operands.map((operand) => equalTo(condition.field, operand))) : ANYWHERE;
  };

  return criteria ? intersection([seekOf(criteria), labelled(EVERYTHING)]) : labelled(EVERYTHING);
}

function expiringWithin({ eq, gt, gte, lt, lte }: FieldCondition): Seek {
  const ranks = (operand: Operand | undefined): { first: number; last: number } | undefined => {
    const date = parseDate(operand);
    return date.ok ? ranksOfDay(date.value) : undefined;
  };
  return between(
    Math.max(ranks(eq ?? gte)?.first ?? 0, (ranks(gt)?.last ?? -1) + 1),
    Math.min(ranks(eq ?? lte)?.last ?? Infinity, (ranks(lt)?.first ?? Infinity) - 1),
  );
}

function between(first: number, last: number): Seek {
  return (from) => (Math.max(from, first) > last ? Infinity : Math.max(from, first));
}

function union(seeks: readonly Seek[]): Seek {
  const cursors = seeks.map((seek) => ({ seek, rank: -1 }));
  return (from) => {
    let lowest = Infinity;
    for (const cursor of cursors) {
      if (cursor.rank < from) cursor.rank = cursor.seek(from);
      lowest = Math.min(lowest, cursor.rank);
    }
    return lowest;
  };
}

/** Each part moves the rank on to its own next one, until all agree. */
function intersection(seeks: readonly Seek[]): Seek {
  return (from) => {
    let [rank, agreed] = [from, -1];
    while (rank !== agreed && rank !== Infinity) {
      agreed = rank;
      for (const seek of seeks) rank = seek(rank);
    }
    return rank;
  };
}
