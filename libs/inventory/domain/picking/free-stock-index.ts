import { decimalKey, type Scalar, type SortedMap } from '@daybook/kernel';
import type { Product } from '../facts';
import type { StockedInstance } from '../instances/instance';
import { withoutBlanks } from '../instances/serials';
import type { Resource } from '../resources/resource';
import { NO_RANK, type Rank, rankOf } from './rank';

export type FreeStockKey = readonly [lane: string, label: string, rank: Rank];

/**
 * The ids of the mapped instances that have free stock, in the order in which locks take them.
 * - Each resource with a capacity has a lane of its own, so that one that is full is passed over in one step.
 * - An instance stands once under `EVERYTHING`, and once under a label for each value that criteria may name.
 */
export type FreeStockIndex = SortedMap<FreeStockKey, string>;

export const COMMON_LANE = '';
export const EVERYTHING = '';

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
  if (instance.batchId !== undefined) labels.push(labelOf('batchKey', withoutBlanks(instance.batchId)));
  if (instance.location !== undefined) labels.push(labelOf('location', instance.location));
  if (resource.kind === 'POOL') labels.push(labelOf('resourceId', resource.resourceId));
  for (const [name, value] of Object.entries(instance.features ?? {}))
    labels.push(labelOf(`features.${name}`, value));
  const lane = resource.capacity === undefined ? COMMON_LANE : resource.resourceId;
  const rank = rankOf(product, instance);
  return labels.map((label) => [lane, label, rank]);
}

/** The lowest rank under a label that is not below `from`, or `NO_RANK`. */
export function nextRank(freeStock: FreeStockIndex, lane: string, label: string, from: Rank): Rank {
  const [next] = freeStock.entries([lane, label, from]);
  return next?.[0][0] === lane && next[0][1] === label ? next[0][2] : NO_RANK;
}
