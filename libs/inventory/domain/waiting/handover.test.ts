import { Budget, type Instant, Quantity } from '@daybook/kernel';
import { InventoryEntry } from '../entry/aggregate';
import type { Entry } from '../entry/state';
import type { InventoryEvent } from '../events';
import { decideLock, type LockRequest, MAX_WAITING } from '../locks/locking';
import { MAX_BLOCKADES } from '../picking/gathering';
import { decideDisplacement } from './displacement';
import { handOver } from './handover';
import { offeredBy } from './offers';

const now = '2025-05-01T00:00:00.000Z' as Instant;
const eventOf = (type: string, data: object) =>
  ({ type, data: { productId: 'p', ...data } }) as InventoryEvent;
const after = (entry: Entry | null, event: InventoryEvent) => InventoryEntry.evolve(entry, event, now)!;
const EMPTY = after(
  null,
  eventOf('InventoryEntryCreated', {
    entryId: 'e',
    trackingStrategy: 'QUANTITY',
    unit: 'pcs',
    serialFormat: 'TEXT',
    features: {},
  }),
);

const received = (entry: Entry, instanceId: string) =>
  after(
    after(entry, eventOf('InstanceAdded', { instanceId, quantity: '1' })),
    eventOf('InstanceMappedToResource', { instanceId, resourceId: instanceId, opens: 'POOL' }),
  );
const decide = (entry: Entry, request: Partial<LockRequest> = {}) =>
  decideLock(
    entry,
    `lock-${entry.locks.size}`,
    { owner: 'ann', quantity: Quantity.of(1), wait: true, ...request },
    { now, budget: new Budget() },
  );
const locked = (entry: Entry, request?: Partial<LockRequest>) =>
  after(entry, decide(entry, request).orThrow());
const round = (entry: Entry, limits = {}) =>
  handOver(entry, { now, budget: new Budget(), from: 0, bytes: Infinity, ...limits });

test('no more than 10,000 wait, and those who want the same are passed over at a step each', () => {
  let entry = locked(received(EMPTY, 'held'));
  for (let n = 0; n < MAX_WAITING; n++) entry = locked(entry, { location: 'far' });
  const tooLarge = { error: { code: 'TOO_LARGE' } };
  expect(decide(entry)).toMatchObject(tooLarge);
  expect(
    decideDisplacement(entry, entry.instances.get('held')!, { shortfall: '1' }, now, new Budget()),
  ).toMatchObject(tooLarge);

  const budget = new Budget();
  expect(round(received(entry, 'near'), { budget })).toMatchObject({ events: [] });
  expect(budget.spent).toBeLessThan(MAX_WAITING + 50);
});

test('a lock stops at its limit of blockades, and goes on when some have shipped', () => {
  let entry = locked(EMPTY, { quantity: Quantity.of(MAX_BLOCKADES + 2) });
  for (let n = 0; n < MAX_BLOCKADES + 2; n++) entry = received(entry, `i${n}`);
  const cut = round(entry, { bytes: 1000 });
  expect([cut.events[0].data.blockades.length < 20, cut.resumeAt]).toEqual([true, 0]);
  entry = round(cut.entry).entry;
  expect(entry.locks.get('lock-0')).toMatchObject({ held: String(MAX_BLOCKADES), waitingFor: '2' });

  const shipped = eventOf('LockFulfilled', {
    lockId: 'lock-0',
    shipments: [{ blockade: 1, instanceId: 'i0', quantity: '1' }],
  });
  expect(offeredBy(entry, shipped)).toBe('ANY');
  expect(round(after(entry, shipped)).events[0].data.blockades).toMatchObject([
    { number: MAX_BLOCKADES + 1 },
  ]);
});

test('a round that runs out of steps says where to go on, and always gets further when it is alone', () => {
  const entry = received(locked(locked(EMPTY)), 'one');
  const stops = [false, true].map((isAlone) => round(entry, { budget: new Budget(2), isAlone }).resumeAt);
  expect(stops).toEqual([0, 1]);
});
