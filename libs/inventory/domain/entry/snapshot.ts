import { type Instant, present, type SnapshotFormat, SortedMap } from '@daybook/kernel';
import type { Calendar } from '../bookings/calendar';
import type { StockedInstance } from '../instances/instance';
import type { Lock } from '../locks/lock';
import { indexKeysOf } from '../picking/free-stock-index';
import type { Resource } from '../resources/resource';
import { type Entry, type EntryTotals, holdKeyOf } from './state';

interface RowContents {
  totals: EntryTotals;
  resource: Resource;
  instance: StockedInstance;
  lock: Lock;
  step: readonly [instanceId: string, at: Instant, taken: string];
  deadline: readonly [key: readonly [number, string], owner: string];
  expiry: readonly [expiryDate: string, instanceId: string];
}

type Row = { [Kind in keyof RowContents]: readonly [Kind, RowContents[Kind]] }[keyof RowContents];

/** Stores the collections. The indexes are built again from them. */
export const entrySnapshot: SnapshotFormat<Entry | null> = {
  version: 1,

  *toRows(state): Generator<Row> {
    const { instances, resources, locks, calendars, lockDeadlines, expiries, ...rest } = present(
      state,
      'the inventory entry',
    );
    const { serials, holds, freeStock, cappedResources, ...totals } = rest;
    yield ['totals', totals];
    for (const resource of resources.values()) yield ['resource', resource];
    for (const instance of instances.values()) yield ['instance', instance];
    for (const lock of locks.values()) yield ['lock', lock];
    for (const [instanceId, calendar] of calendars.entries()) {
      for (const [at, taken] of calendar.entries()) yield ['step', [instanceId, at, taken]];
    }
    for (const deadline of lockDeadlines.entries()) yield ['deadline', deadline];
    for (const [key] of expiries.entries()) yield ['expiry', key];
  },

  fromRows(rows) {
    const all = <Kind extends keyof RowContents>(kind: Kind): RowContents[Kind][] =>
      (rows as Row[]).filter((row) => row[0] === kind).map((row) => row[1] as RowContents[Kind]);
    const totals = present(all('totals')[0], 'the totals');
    const [instances, resources, locks] = [all('instance'), all('resource'), all('lock')];
    return {
      ...totals,
      instances: SortedMap.of(instances.map((instance) => [instance.instanceId, instance])),
      resources: SortedMap.of(resources.map((resource) => [resource.resourceId, resource])),
      locks: SortedMap.of(locks.map((lock) => [lock.lockId, lock])),
      calendars: calendarsOf(all('step')),
      lockDeadlines: SortedMap.of(all('deadline')),
      expiries: SortedMap.of(all('expiry').map((key) => [key, true])),
      ...indexesOf(totals, instances, resources, locks),
    };
  },
};

function calendarsOf(steps: readonly RowContents['step'][]): SortedMap<string, Calendar> {
  const byInstance = new Map<string, [Instant, string][]>();
  for (const [instanceId, at, taken] of steps) {
    const own = byInstance.get(instanceId) ?? [];
    own.push([at, taken]);
    byInstance.set(instanceId, own);
  }
  return SortedMap.of([...byInstance].map(([instanceId, own]) => [instanceId, SortedMap.of(own)]));
}

function indexesOf(
  { product }: EntryTotals,
  instances: readonly StockedInstance[],
  resources: readonly Resource[],
  locks: readonly Lock[],
): Pick<Entry, 'serials' | 'holds' | 'freeStock' | 'cappedResources'> {
  const resourcesById = new Map<string | undefined, Resource>(
    resources.map((resource) => [resource.resourceId, resource]),
  );
  return {
    serials: SortedMap.of(
      instances.flatMap(({ serialNumber, instanceId }) =>
        serialNumber === undefined ? [] : [[serialNumber, instanceId]],
      ),
    ),
    holds: SortedMap.of(
      locks.flatMap(({ lockId, blockades }) =>
        blockades.map((blockade) => [holdKeyOf(lockId, blockade), true]),
      ),
    ),
    freeStock: SortedMap.of(
      instances.flatMap((instance) =>
        indexKeysOf(product, instance, resourcesById.get(instance.resourceId)).map((key) => [
          key,
          instance.instanceId,
        ]),
      ),
    ),
    cappedResources: SortedMap.of(
      resources.flatMap(({ firstRank, resourceId }) =>
        firstRank === undefined ? [] : [[firstRank, resourceId]],
      ),
    ),
  };
}
