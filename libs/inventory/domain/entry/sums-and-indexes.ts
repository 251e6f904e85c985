// Every change to an instance goes through `restocked`, which keeps the sums and indexes in step with it.
import { present } from '@daybook/kernel';
import { exceeds, minus, plus } from '../amounts';
import type { ResourceFacts } from '../facts';
import type { StockedInstance } from '../instances/instance';
import {
  EVERYTHING,
  type FreeStockIndex,
  type FreeStockKey,
  hasFreeStock,
  indexKeysOf,
  nextRank,
} from '../picking/free-stock-index';
import { FIRST_RANK, NO_RANK } from '../picking/rank';
import type { Resource } from '../resources/resource';
import { changed, type Entry, resourceOf } from './state';

type Version = StockedInstance | undefined;

export function withResource(entry: Entry, facts: ResourceFacts & Pick<Resource, 'automatic'>): Entry {
  const resource = { ...facts, order: entry.nextResourceOrder, instanceCount: 0, held: '0' };
  return changed(entry, {
    nextResourceOrder: entry.nextResourceOrder + 1,
    resources: entry.resources.with(facts.resourceId, resource),
  });
}

/** `before` is undefined for an instance that arrives, and `after` for one that leaves. */
export function restocked(entry: Entry, before: Version, after: Version): Entry {
  const { instanceId } = present(after ?? before, 'the instance');
  const [left, joined] = [resourceOf(entry, before), resourceOf(entry, after)];
  let next: Entry = changed(entry, {
    onHand: plus(entry.onHand, minus(after?.quantity ?? '0', before?.quantity ?? '0')),
    held: plus(entry.held, minus(after?.held ?? '0', before?.held ?? '0')),
    mappedInstances: entry.mappedInstances - (left ? 1 : 0) + (joined ? 1 : 0),
    instances: after ? entry.instances.with(instanceId, after) : entry.instances.without(instanceId),
    freeStock: reindexed(entry, before, after),
  });
  if (left) next = recounted(next, left, before, left === joined ? after : undefined);
  if (joined && joined !== left) next = recounted(next, joined, undefined, after);
  return next;
}

function reindexed(entry: Entry, before: Version, after: Version): FreeStockIndex {
  const staysPut =
    hasFreeStock(before) &&
    hasFreeStock(after) &&
    before.resourceId === after.resourceId &&
    before.features === after.features &&
    before.location === after.location &&
    before.expiryDate === after.expiryDate;
  if (staysPut) return entry.freeStock;
  const keysOf = (instance: Version): FreeStockKey[] =>
    indexKeysOf(entry.product, instance, resourceOf(entry, instance));
  const without = entry.freeStock.withoutAll(keysOf(before));
  return hasFreeStock(after) ? without.withAll(keysOf(after).map((key) => [key, after.instanceId])) : without;
}

function recounted(entry: Entry, resource: Resource, leaving: Version, joining: Version): Entry {
  const { resourceId, kind, capacity } = resource;
  const instanceCount = resource.instanceCount - (leaving ? 1 : 0) + (joining ? 1 : 0);
  if (resource.automatic && instanceCount === 0)
    return changed(entry, { resources: entry.resources.without(resourceId) });

  const held = plus(resource.held, minus(joining?.held ?? '0', leaving?.held ?? '0'));
  const rank =
    capacity !== undefined && exceeds(capacity, held)
      ? nextRank(entry.freeStock, resourceId, EVERYTHING, FIRST_RANK)
      : NO_RANK;
  const firstRank = rank === NO_RANK ? undefined : rank;
  let { cappedResources } = entry;
  if (resource.firstRank !== undefined) cappedResources = cappedResources.without(resource.firstRank);
  if (firstRank !== undefined) cappedResources = cappedResources.with(firstRank, resourceId);

  const occupant = kind === 'POOL' ? undefined : joining?.instanceId;
  const resources = entry.resources.with(resourceId, {
    ...resource,
    instanceCount,
    held,
    occupant,
    firstRank,
  });
  return changed(entry, { resources, cappedResources });
}
