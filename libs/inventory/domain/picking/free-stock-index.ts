import { DAY_MS, decimalKey, type Scalar, type SortedMap } from '@daybook/kernel';
import type { Product } from '../events';
import type { StockedInstance } from '../instances/instance';
import { isTemporal } from '../products/product';
import type { Resource } from '../resources/resource';

export type FreeStockKey = readonly [lane: string, label: string, rank: number];

/**
 * The ids of the mapped instances that have free stock, in the order in which locks take them.
 * - Each resource with a capacity has a lane of its own, so that one that is full is passed over in one step.
 * - An instance stands once under `EVERYTHING`, and once under a label for each value that criteria may name.
 */
export type FreeStockIndex = SortedMap<FreeStockKey, string>;

export const COMMON_LANE = '';
export const EVERYTHING = '';

const FIRST_DAY_MS = Date.parse('0000-01-01');
/** Days up to the year 9999 take 22 bits, which leaves 31 of a safe integer for the order. */
const RANKS_PER_DAY = 2 ** 31;
const FIRST_UNDATED_RANK = (2 ** 22 - 1) * RANKS_PER_DAY;

/** Earliest expiry first, then oldest. Bookings go by age alone. */
export function rankOf(product: Product, { expiryDate, order }: StockedInstance): number {
  if (isTemporal(product)) return order;
  return (expiryDate === undefined ? FIRST_UNDATED_RANK : ranksOfDay(expiryDate).first) + order;
}

export function ranksOfDay(expiryDate: string): { first: number; last: number } {
  const first = ((Date.parse(expiryDate) - FIRST_DAY_MS) / DAY_MS) * RANKS_PER_DAY;
  return { first, last: first + RANKS_PER_DAY - 1 };
}

/** Values that a condition may find equal, as text or as decimals, have the same label. */
export function labelOf(field: string, value: Scalar): string {
  return `${field}\n${decimalKey(value) ?? String(value)}`;
}

export function hasFreeStock(instance: StockedInstance | undefined): instance is StockedInstance {
  return instance?.resourceId !== undefined && instance.held !== instance.quantity;
}

export function indexKeysOf(
  product: Product,
  instance: StockedInstance | undefined,
  resource: Resource | undefined,
): FreeStockKey[] {
  if (!resource || !hasFreeStock(instance)) return [];
  const labels = [EVERYTHING];
  if (instance.batchId !== undefined) labels.push(labelOf('batchId', instance.batchId));
  if (resource.kind === 'POOL') labels.push(labelOf('resourceId', resource.resourceId));
  for (const [name, value] of Object.entries(instance.features ?? {}))
    labels.push(labelOf(`features.${name}`, value));
  const lane = resource.capacity === undefined ? COMMON_LANE : resource.resourceId;
  const rank = rankOf(product, instance);
  return labels.map((label) => [lane, label, rank]);
}

/** The lowest rank under a label that is not below `from`; Infinity if there is none. */
export function nextRank(freeStock: FreeStockIndex, lane: string, label: string, from: number): number {
  const [next] = freeStock.entries([lane, label, from]);
  return next?.[0][0] === lane && next[0][1] === label ? next[0][2] : Infinity;
}
