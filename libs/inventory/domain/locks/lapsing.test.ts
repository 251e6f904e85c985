import { InventoryEntry } from '../entry/aggregate';
import { type Entry, emptyEntry } from '../entry/state';
import type { InventoryEvent } from '../events';
import { lapsed, lapseSome } from './lapsing';

const [START, NOON, EVENING] = ['09', '12', '18'].map((hour) => `2025-05-01T${hour}:00:00.000Z`);

/** 2,500 locks of one piece that run out at noon, and as many in the evening. */
function crowded(): Entry {
  const stock = { productId: 'tea', instanceId: 'lot', resourceId: 'shelf' };
  const product = { productId: 'tea', trackingStrategy: 'QUANTITY', unit: 'pcs', features: {} };
  const events = [
    { type: 'ResourceCreated', data: { productId: 'tea', resourceId: 'shelf', kind: 'POOL' } },
    { type: 'InstanceAdded', data: { ...stock, resourceId: undefined, quantity: '5000', features: {} } },
    { type: 'InstanceMappedToResource', data: stock },
    ...Array.from({ length: 5000 }, (_, n) => ({
      type: 'ResourceLocked',
      data: { lockId: `${n}`, expiresAt: n % 2 ? NOON : EVENING, blockades: [{ ...stock, quantity: '1' }] },
    })),
  ] as InventoryEvent[];
  return events.reduce(
    (entry, event) => InventoryEntry.evolve(entry, event, START)!,
    emptyEntry('entry', product as Entry['product']),
  );
}

test('locks that run out together are freed in slices, which callers of different instants share', () => {
  const entry = crowded();
  const slices = [NOON, EVENING, NOON, EVENING, NOON, EVENING].map((now) => lapseSome(entry, now));
  expect(slices).toEqual([false, false, true, false, true, false]);
  expect([lapsed(entry, START).held, lapsed(entry, NOON).held]).toEqual(['5000', '2500']);
  expect([lapseSome(entry, EVENING), lapsed(entry, EVENING).held]).toEqual([true, '0']);
});
