import { Budget, type Instant, instantAt, Quantity, SortedMap } from '@daybook/kernel';
import type { InventoryEvent } from '../events';
import type { TrackingStrategy } from '../facts';
import { decideLock, type LockRequest } from '../locks/locking';
import { InventoryEntry } from './aggregate';
import { inventoryFaultOf } from './invariants';
import type { Entry } from './state';

const NOW = '2025-05-01T00:00:00.000Z' as Instant;
const CROWD = 1000;
const productId = 'p';

const after = (entry: Entry | null, type: string, data: object) =>
  InventoryEntry.evolve(entry, { type, data: { productId, ...data } } as InventoryEvent, NOW)!;

const created = (trackingStrategy: TrackingStrategy) =>
  after(null, 'InventoryEntryCreated', {
    entryId: 'e',
    trackingStrategy,
    unit: 'pcs',
    serialFormat: 'TEXT',
    features: {},
  });

function received(entry: Entry, instanceId: string, facts: object = {}, resourceId?: string) {
  const added = after(entry, 'InstanceAdded', {
    instanceId,
    serialNumber: instanceId,
    quantity: '1',
    ...facts,
  });
  return after(added, 'InstanceMappedToResource', {
    instanceId,
    resourceId: resourceId ?? instanceId,
    opens: resourceId ? undefined : 'POOL',
  });
}

const decide = (entry: Entry, request: Partial<LockRequest>) =>
  decideLock(
    entry,
    `lock-${entry.locks.size}`,
    { owner: 'ann', quantity: Quantity.of(1), ...request },
    { now: NOW, budget: new Budget() },
  ).orThrow();
const locked = (entry: Entry, request: Partial<LockRequest> = {}) =>
  InventoryEntry.evolve(entry, decide(entry, request), NOW)!;

function crowded(entry: Entry, step: (entry: Entry, id: string, n: number) => Entry) {
  for (let n = 0; n < CROWD; n++) entry = step(entry, `crowd-${n}`, n);
  return entry;
}

const night = (n: number) => [
  { from: instantAt(n * 86_400_000), to: instantAt(n * 86_400_000 + 43_200_000) },
];

describe('the work of a lock does not grow with what stands before its stock', () => {
  afterEach(() => jest.restoreAllMocks());

  /** Takes the instance `wanted`, and counts each look into a map and each step through one. */
  function expectFewReads(entry: Entry, request: Partial<LockRequest> = {}, most = 50) {
    let reads = 0;
    const { get } = SortedMap.prototype;
    jest.spyOn(SortedMap.prototype, 'get').mockImplementation(function (this: unknown, key) {
      reads++;
      return get.call(this, key);
    });
    for (const method of ['entries', 'values', 'entriesReversed'] as const) {
      const original = SortedMap.prototype[method];
      jest.spyOn(SortedMap.prototype, method).mockImplementation(function* (this: unknown, from) {
        for (const item of original.call(this, from)) {
          reads++;
          yield item;
        }
      });
    }
    const event = decide(entry, request);
    InventoryEntry.evolve(entry, event, NOW);
    expect(event.data.blockades.at(-1)?.instanceId).toBe('wanted');
    expect(reads).toBeGreaterThan(0);
    expect(reads).toBeLessThan(most);
  }

  test('held instances', () => {
    expectFewReads(
      received(
        crowded(created('QUANTITY'), (entry, id) => locked(received(entry, id), { ttl: 'P1D' })),
        'wanted',
      ),
    );
  });

  test('expired instances', () => {
    expectFewReads(
      received(
        crowded(created('QUANTITY'), (entry, id) => received(entry, id, { expiryDate: '2025-04-30' })),
        'wanted',
      ),
    );
  });

  test.each([
    ['is full', (entry: Entry) => locked(entry), 1],
    ['fills up', (entry: Entry) => entry, 2],
  ])('a pool that %s', (_, prepare, quantity) => {
    const pooled = after(created('QUANTITY'), 'ResourceCreated', {
      resourceId: 'pool',
      kind: 'POOL',
      capacity: '1',
    });
    const entry = prepare(crowded(pooled, (current, id) => received(current, id, {}, 'pool')));
    expectFewReads(received(entry, 'wanted'), { quantity: Quantity.of(quantity) });
  });

  test('many pools with a capacity behind it', () => {
    const pool = (entry: Entry, id: string) =>
      received(after(entry, 'ResourceCreated', { resourceId: id, kind: 'POOL', capacity: '5' }), id, {}, id);
    expectFewReads(crowded(pool(created('QUANTITY'), 'wanted'), pool));
  });

  test.each([
    { field: 'id', eq: 'wanted' },
    { field: 'serialNumber', in: ['unknown', 'wanted'] },
    { field: 'batchId', eq: 'rare' },
    { field: 'resourceId', eq: 'wanted' },
    { field: 'expiryDate', gte: '2031-01-01' },
    { all: [{ field: 'features.color', eq: 'red' }, { any: [{ field: 'features.size', eq: 9 }] }] },
  ])('instances that do not meet %j', (criteria) => {
    const common = { batchId: 'common', expiryDate: '2030-01-01', features: { color: 'red', size: 1 } };
    const rare = { batchId: 'rare', expiryDate: '2031-01-01', features: { color: 'red', size: '9.0' } };
    expectFewReads(
      received(
        crowded(created('BATCH'), (entry, id) => received(entry, id, common)),
        'wanted',
        rare,
      ),
      { criteria },
    );
  });

  test('stock at other locations', () => {
    const elsewhere = crowded(created('QUANTITY'), (entry, id) => received(entry, id, { location: id }));
    expectFewReads(received(elsewhere, 'wanted', { location: 'here' }), { location: 'here' });
  });

  test('taken rooms, but for a look at each floor of 64', () => {
    const rooms = crowded(created('TEMPORAL'), (entry, id, n) =>
      locked(received(entry, id), { slots: [{ from: instantAt(n), to: instantAt(CROWD + n) }] }),
    );
    expectFewReads(
      received(rooms, 'wanted'),
      { slots: [{ from: instantAt(CROWD - 1), to: instantAt(CROWD) }] },
      100,
    );
  });

  test('year-long bookings that all overlap', () => {
    const year = (n: number) => [{ from: instantAt(n), to: instantAt(n + 365 * 86_400_000) }];
    const hall = received(created('TEMPORAL'), 'wanted', { quantity: String(2 * CROWD) });
    expectFewReads(
      crowded(hall, (entry, _, n) => locked(entry, { slots: year(n) })),
      { slots: year(0) },
    );
  });

  test('years of bookings', () => {
    const room = crowded(received(created('TEMPORAL'), 'wanted'), (entry, _, n) =>
      locked(entry, { slots: night(2 * n) }),
    );
    expectFewReads(room, { slots: night(CROWD + 1) });
  });
});

describe('inventoryFaultOf', () => {
  const goods = locked(received(created('QUANTITY'), 'a'));
  const room = locked(received(created('TEMPORAL'), 'a'), { slots: night(1) });
  const again = (entry: Entry) =>
    after(entry, 'ResourceLocked', { ...entry.locks.get('lock-0'), lockId: 'again' });

  const withLayer = (layer: object) => ({
    ...goods,
    costing: { value: '5', layers: SortedMap.of([[0, layer]]) },
  });

  test('finds nothing in a sound entry', () => {
    expect([null, goods, room, locked(room, { slots: night(2) })].map(inventoryFaultOf)).toEqual(
      Array(4).fill(undefined),
    );
  });

  test.each([
    ['has 1 on hand, but 2 held', again(goods)],
    ['has 1 places, but 2 are booked', again(room)],
    ['counts 1 as held, but its blockades and package come to 0', { ...goods, locks: SortedMap.of() }],
    ['is held, but not in stock', after(goods, 'InstanceRemoved', { instanceIds: ['a'] })],
    [
      'is held through a resource that it is not mapped to',
      after(goods, 'InstanceUnmappedFromResource', { instanceId: 'a' }),
    ],
    ['is in stock 2 times', received(goods, 'b', { serialNumber: 'a' })],
    [
      'has a capacity of 0.5, but 1 held',
      { ...goods, resources: goods.resources.with('a', { ...goods.resources.get('a')!, capacity: '0.5' }) },
    ],
    ['1 is on hand, but the layers hold 2', withLayer({ quantity: '2', worth: '5' })],
    ['the value is counted as 5, but the layers are worth 4', withLayer({ quantity: '1', worth: '4' })],
    ['does not have the 1 of its layer', withLayer({ quantity: '1', worth: '5', instanceId: 'b' })],
    ['3 is counted as on hand', { ...goods, onHand: '3' }],
    ['0 is counted as held', { ...goods, held: '0' }],
  ])('finds that %s', (fault, entry) => {
    expect(inventoryFaultOf(entry as Entry)).toContain(fault);
  });
});
