// Locks that wait, bookings that have ended, and what else one commit cannot hold.
import { History } from '@daybook/engine';
import { Archive, InventoryEntry } from '@daybook/inventory';
import { checkReadModels, verifyLog } from '@daybook/projections';
import { step } from '../support/client';
import { eventually } from '../support/scratch';
import { june, nights, openShop, period, type Shop, taken } from './shop';
import { expectSnapshotToKeep } from './snapshots';

let shop: Shop;
beforeAll(async () => (shop = await openShop()));

const standings = (...locks: { id: string }[]) => Promise.all(locks.map(shop.standing));
const stateOf = async <State>(aggregate: Parameters<typeof expectSnapshotToKeep<State>>[0], id: string) =>
  (await shop.app.get(History).stateAt(aggregate, id, await shop.api.head())).state;

test('a wait list is served oldest first, whole or not at all, and passes over who cannot use the room', async () => {
  const rooms = await shop.product('TEMPORAL');
  const [, suite] = [await rooms.receive(), await rooms.receive()];
  const [week, brief] = [
    await rooms.lock({ slots: [period(1, 8)] }),
    await rooms.lock({ slots: nights(1, 2), ttl: 'PT1H' }),
  ];
  const waiting = [
    await rooms.lock({ slots: nights(1), quantity: 2, wait: true }),
    await rooms.lock({ slots: nights(2), instanceId: suite.id, wait: true }),
    await rooms.lock({ slots: nights(2), wait: true }),
    await rooms.lock({ slots: nights(2), wait: true, ttl: 'PT2H' }),
  ];
  shop.clock.advance('PT1H');
  expect(await standings(brief, ...waiting)).toEqual([
    'EXPIRED 0/0',
    'WAITING 0/2',
    'ACTIVE 1/0',
    'WAITING 0/1',
    'WAITING 0/1',
  ]);
  await shop.release(week);
  shop.clock.advance('PT1H');
  expect(await standings(...waiting)).toEqual(['ACTIVE 2/0', 'ACTIVE 1/0', 'ACTIVE 1/0', 'EXPIRED 0/0']);
  expect(taken(await shop.release(waiting[0], { quantity: 1 }))).toHaveLength(1);
});

test('the newest locks lose what is gone, and wait in their places by age', async () => {
  const vases = await shop.product('QUANTITY');
  const { id } = await vases.receive({ quantity: 6 });
  const locks = [
    await vases.lock({ quantity: 2 }),
    await vases.lock({ quantity: 2 }),
    await vases.lock({ instanceId: id, quantity: 1 }),
    await vases.lock({ quantity: 3, wait: true }),
  ];
  await shop.api.ok('PATCH', `/instances/${id}`, { quantity: 2, displace: true });
  await vases.receive({ quantity: 2 });
  expect(await standings(...locks)).toEqual(['ACTIVE 2/0', 'WAITING 1/1', 'ACTIVE 1/0', 'WAITING 0/3']);
});

test('a receipt for more waiting locks than a commit can serve is theirs at once, and is recorded in several', async () => {
  const lamps = await shop.product('QUANTITY');
  const { productId } = lamps;
  await lamps.many('LockInventory', 1000, (n) => ({
    id: `lamp-${n}`,
    owner: 'ann',
    quantity: 1,
    wait: true,
  }));
  const lock = (quantity: number) => step('LockInventory', { productId, owner: 'bob', quantity });
  const commands = [
    step('CreateInstance', { productId, quantity: 1002 }),
    step('FulfilLock', { lockId: 'lamp-999', owner: 'ann' }),
    lock(1),
  ];
  expect((await shop.api.call('POST', '/commands', { commands: [...commands, lock(2)] })).body).toMatchObject(
    {
      code: 'INSUFFICIENT_QUANTITY',
      index: 3,
      available: { amount: '1' },
    },
  );
  const { headers } = await shop.api.call('POST', '/commands', { commands });
  expect(await lamps.levels()).toBe('1001 / 1000 / 1');
  expect(await lamps.levels(`?atPosition=${headers['daybook-position']}`)).toBe('1001 / 1000 / 1');
  const served = await lamps.events('LockServed');
  expect(served).toHaveLength(1000);
  expect(served.at(-1).metadata.actor).toBe('system');
});

test('stock that lapses in bulk goes to who waits, though its expiry is not yet recorded', async () => {
  const seats = await shop.product('QUANTITY');
  await seats.receive({ quantity: 300 });
  await seats.many('LockInventory', 300, () => ({ owner: 'crowd', quantity: 1, ttl: 'PT1M' }));
  const others = await shop.product('QUANTITY');
  await others.many('LockInventory', 200, () => ({ owner: 'crowd', quantity: 1, ttl: 'PT1M', wait: true }));
  const waiting = await seats.lock({ quantity: 300, wait: true });
  shop.clock.advance('PT1M');
  const commands = [
    step('CreateInstance', { productId: others.productId }),
    step('LockInventory', { productId: seats.productId, owner: 'bob', quantity: 1 }),
  ];
  expect(await shop.api.outcome('POST', '/commands', { commands })).toBe('INSUFFICIENT_QUANTITY');
  expect(await shop.standing(waiting)).toBe('ACTIVE 300/0');
});

test('bookings that have ended leave the entry, yet still clash and can be released', async () => {
  const rooms = await shop.product('TEMPORAL');
  const [single, double] = [await rooms.receive(), await rooms.receive({ quantity: 2 })];
  const stays = Array.from({ length: 120 }, (_, n) => [
    step('LockInventory', {
      id: `stay-${n}`,
      productId: rooms.productId,
      owner: 'ann',
      slots: [period(-40 - n, -39 - n)],
      quantity: 2,
      metadata: { n },
    }),
    step('FulfilLock', { lockId: `stay-${n}`, owner: 'ann' }),
  ]);
  await shop.api.post('/commands', { commands: stays.flat() });
  await eventually(async () => (await rooms.events('WorkFinished')).length > 0, 'the archiving');
  const entry = await stateOf(InventoryEntry, rooms.productId);
  expect([entry!.locks.size, entry!.holds.size, entry!.occupancy.calendars.size]).toEqual([0, 0, 0]);
  expectSnapshotToKeep(InventoryEntry, entry);
  expectSnapshotToKeep(Archive, await stateOf(Archive, `${rooms.productId}:2025-03`));

  const slots = nights(-45);
  expect(taken(await rooms.lock({ slots: [period(-100, -44)] }))).toEqual([`${double.id}:1`]);
  expect(await rooms.tryLock({ slots })).toBe('SLOT_NOT_AVAILABLE');
  const free = async (query = '') =>
    (await shop.api.all(`${rooms.path}/availability?from=${june(-45)}&to=${june(-44)}${query}`)).map(
      (one) => `${one.instanceId}:${one.free}`,
    );
  expect([await free(), await free('&ignoreLockId=stay-5')]).toEqual([
    [],
    [`${single.id}:1`, `${double.id}:1`],
  ]);

  const [stay, waiting] = [{ id: 'stay-5' }, await rooms.lock({ slots, wait: true })];
  expect(await free('&ignoreLockId=stay-5')).toEqual([`${double.id}:1`]);
  expect(await shop.attempt('fulfil', stay)).toBe('LOCK_NOT_ACTIVE');
  const rest = await shop.release(stay, { blockadeIds: ['stay-5:1'] });
  expect(rest).toMatchObject({ status: 'FULFILLED', metadata: { n: 5 }, blockades: [{ id: 'stay-5:2' }] });
  expect(await shop.api.get('/locks/stay-5')).toEqual(rest);
  await shop.release(stay);
  expect([await standings(stay, waiting), await free()]).toEqual([
    ['RELEASED 0/0', 'ACTIVE 1/0'],
    [`${double.id}:1`],
  ]);
});

test('leaving a booking out shows only what its release would not give to the wait list', async () => {
  const rooms = await shop.product('TEMPORAL');
  await rooms.receive();
  const stay = await rooms.lock({ slots: [period(1, 4)] });
  await rooms.lock({ slots: nights(3), wait: true });
  const free = async (from: number, to: number) =>
    (
      await shop.api.all(
        `${rooms.path}/availability?from=${june(from)}&to=${june(to)}&ignoreLockId=${stay.id}`,
      )
    ).length;
  expect([await free(1, 3), await free(2, 5)]).toEqual([1, 0]);
});

test('a room that grows has a place again', async () => {
  const rooms = await shop.product('TEMPORAL');
  const { id } = await rooms.receive();
  await rooms.lock({ slots: nights(1) });
  const waiting = await rooms.lock({ slots: nights(1), wait: true });
  await shop.api.ok('PATCH', `/instances/${id}`, { quantity: 2 });
  expect(await shop.standing(waiting)).toBe('ACTIVE 1/0');
});

test('a package whose contents could not leave in one commit is refused', async () => {
  const [goods, boxes] = [await shop.product('QUANTITY'), await shop.product('QUANTITY')];
  const idOf = (n: number) => `${n}`.padEnd(128, '語');
  const pallets: string[] = [];
  for (let first = 0; first < 2400; first += 300) {
    await goods.many('CreateInstance', 300, (n) => ({ id: idOf(first + n), available: false }));
    pallets.push(
      (await boxes.receive({ contents: Array.from({ length: 300 }, (_, n) => idOf(first + n)) })).id,
    );
  }
  expect(await boxes.tryReceive({ contents: pallets })).toBe('TOO_LARGE');
  const { id } = await boxes.receive({ contents: pallets.slice(1) });
  await shop.fulfil(await boxes.lock({ instanceId: id }));
  expect(await goods.levels()).toBe('300 / 300 / 0');
});

test('all of this verifies, and equals a replay', async () => {
  await verifyLog(shop.log, () => undefined);
  await expect(checkReadModels(shop.log, shop.views, () => undefined)).resolves.not.toThrow();
});
