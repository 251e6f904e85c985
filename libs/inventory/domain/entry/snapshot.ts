import { type Instant, present, SortedMap } from '@daybook/kernel';
import type { Costing, Layer } from '../costing/layers';
import type { StockedInstance } from '../instances/instance';
import { serialKeyOf } from '../instances/serials';
import { indexed } from '../locks/evolve';
import type { StockedLock } from '../locks/lock';
import { indexKeysOf } from '../picking/free-stock-index';
import type { Resource } from '../resources/resource';
import { type Row, type Slice, snapshotOf } from '../rows';
import { emptyEntry, type Entry, type EntryTotals } from './state';

interface Rows {
  totals: EntryTotals & { readonly costing?: Omit<Costing, 'layers'> };
  resource: Resource;
  instance: StockedInstance;
  lock: StockedLock;
  layer: readonly [key: number, layer: Layer];
  deadline: readonly [key: readonly [number, string], owner: string];
  expiry: readonly [expiryDate: string, instanceId: string];
  archive: readonly [month: string, endsAt: Instant];
  resized: readonly [floor: number, mask: string];
}

/** Stores the collections, each after those that it refers to. The indexes are built again from them. */
export const entrySnapshot = snapshotOf<Entry | null, Rows>({ version: 2, empty: null, toRows, withSlice });

function* toRows(state: Entry | null): Generator<Row<Rows>> {
  const { instances, resources, locks, costing, lockDeadlines, expiries, archives, resized, ...rest } =
    present(state, 'the inventory entry');
  const { serials, holds, occupancy, waiting, confirmed, freeStock, cappedResources, ...totals } = rest;
  const withoutLayers = ({ layers, ...terms }: Costing): Omit<Costing, 'layers'> => terms;
  yield ['totals', { ...totals, costing: costing && withoutLayers(costing) }];
  for (const resource of resources.values()) yield ['resource', resource];
  for (const instance of instances.values()) yield ['instance', instance];
  for (const lock of locks.values()) yield ['lock', lock];
  for (const layer of costing?.layers.entries() ?? []) yield ['layer', layer];
  for (const deadline of lockDeadlines.entries()) yield ['deadline', deadline];
  for (const [key] of expiries.entries()) yield ['expiry', key];
  for (const archive of archives.entries()) yield ['archive', archive];
  for (const [floor, mask] of resized.entries()) yield ['resized', [floor, String(mask)]];
}

function withSlice(state: Entry | null, all: Slice<Rows>): Entry {
  const entry = state ?? begun(present(all('totals')[0], 'the totals'));
  const { product, costing } = entry;
  const [newResources, newInstances] = [all('resource'), all('instance')];
  const resources = entry.resources.withAll(newResources.map((resource) => [resource.resourceId, resource]));
  return all('lock').reduce(indexed, {
    ...entry,
    resources,
    instances: entry.instances.withAll(newInstances.map((instance) => [instance.instanceId, instance])),
    costing: costing && { ...costing, layers: costing.layers.withAll(all('layer')) },
    lockDeadlines: entry.lockDeadlines.withAll(all('deadline')),
    expiries: entry.expiries.withAll(all('expiry').map((key) => [key, true])),
    archives: entry.archives.withAll(all('archive')),
    resized: entry.resized.withAll(all('resized').map(([floor, mask]) => [floor, BigInt(mask)])),
    serials: entry.serials.withAll(
      newInstances.flatMap(({ serialNumber, instanceId }) =>
        serialNumber === undefined ? [] : [[[serialKeyOf(product, serialNumber), instanceId], true]],
      ),
    ),
    freeStock: entry.freeStock.withAll(
      newInstances.flatMap((instance) =>
        indexKeysOf(product, instance, resources.get(instance.resourceId ?? '')).map((key) => [
          key,
          instance.instanceId,
        ]),
      ),
    ),
    cappedResources: entry.cappedResources.withAll(
      newResources.flatMap(({ firstRank, resourceId }) =>
        firstRank === undefined ? [] : [[firstRank, resourceId]],
      ),
    ),
  });
}

function begun({ costing, ...totals }: Rows['totals']): Entry {
  return {
    ...emptyEntry(totals.entryId, totals.product),
    ...totals,
    costing: costing && { ...costing, layers: SortedMap.of() },
  };
}
