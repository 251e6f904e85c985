// For a longer or another search: MODEL_RUNS=60 MODEL_SEED=7 npx jest test/inventory/trade-model
import { History } from '@daybook/engine';
import { InventoryEntry, Parcels } from '@daybook/inventory';
import { checkReadModels, verifyLog } from '@daybook/projections';
import { Chance } from '../simulation/chance';
import { openAccounts } from '../support/accounts';
import type { Loose } from '../support/client';
import { sum } from './cost-model';
import { openShop, type Shop } from './shop';
import { expectSnapshotToKeep } from './snapshots';
import { amount, cents, PLACES, TradeRun } from './trade-run';

const RUNS = Number(process.env.MODEL_RUNS ?? 3);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STEPS = 110;
const SHELF_CAPACITY = 6;
jest.setTimeout(120_000 + RUNS * 20_000);

const WEIGHTS = {
  receive: 6,
  lock: 5,
  fulfil: 5,
  takeBack: 3,
  count: 3,
  move: 3,
  release: 2,
  remove: 2,
  undo: 2,
  revalue: 2,
  relabel: 1,
  map: 1,
  pack: 1,
  openBox: 2,
  wait: 1,
};
const MOVES = Object.entries(WEIGHTS).flatMap(([name, weight]) => Array<string>(weight).fill(name));

/** Gives the product's value. */
async function checkValue({ api }: Shop, { productId, model, instances }: TradeRun, othersValue: number) {
  const [entry, movements, layers, account] = await Promise.all([
    api.get(`/inventory/${productId}`),
    api.all(`/movements?productId=${productId}&limit=1000`),
    api.all(`/inventory/${productId}/layers`),
    api.get('/accounts/goods'),
  ]);
  const onHand = sum(instances.map(({ quantity }) => amount(quantity)));
  const value = cents(entry.value ?? 0);
  expect([amount(entry.onHand), sum(movements.map(({ quantity }) => amount(quantity)))]).toEqual([
    onHand,
    onHand,
  ]);
  expect(layers.map((layer) => [amount(layer.quantity), cents(layer.value)])).toEqual(
    (model?.layers ?? [])
      .filter(({ quantity }) => quantity > 0)
      .map(({ quantity, worth }) => [quantity, worth]),
  );
  expect(value).toBe(onHand === 0 ? 0 : (model?.value ?? 0));
  expect(sum(movements.map((movement) => cents(movement.value ?? 0)))).toBe(value);
  expect(cents(account.balance) + othersValue + value).toBe(0);
  return value;
}

/** No waiting lock could use what is free, nor anything that a later lock has just got. */
function checkQueue({ instances, locks, wishes }: TradeRun, locksBefore: Loose[]) {
  const heldBy = (some: Loose[], instanceId: string) =>
    sum(
      some.flatMap(({ blockades }) =>
        blockades
          .filter((one: Loose) => one.instanceId === instanceId)
          .map(({ quantity }: Loose) => amount(quantity)),
      ),
    );
  const heldOf = (instance: Loose) =>
    instance.packageId ? amount(instance.quantity) : heldBy(locks, instance.id);
  const isShelfFull =
    sum(instances.filter(({ resourceId }) => resourceId === 'shelf').map(heldOf)) >= SHELF_CAPACITY;

  for (const [index, lock] of locks.entries()) {
    if (lock.status !== 'WAITING') continue;
    const { location, color } = wishes.get(lock.id)!;
    const suitable = instances.filter(
      (one) =>
        one.resourceId &&
        (!location || one.location === location) &&
        (!color || one.features.color === color),
    );
    const free = suitable.filter(
      (one) => heldOf(one) < amount(one.quantity) && !(one.resourceId === 'shelf' && isShelfFull),
    );
    const jumped = suitable.filter(
      ({ id }) => heldBy(locks.slice(index + 1), id) > heldBy(locksBefore.slice(index + 1), id),
    );
    expect({ lock, free, jumped }).toEqual({ lock, free: [], jumped: [] });
  }
}

async function checkLevels({ api }: Shop, { productId, instances }: TradeRun) {
  const expected: Record<string, number> = {};
  for (const { location, quantity } of instances)
    if (amount(quantity) > 0) expected[location] = (expected[location] ?? 0) + amount(quantity);
  const levels = await api.all(`/stock-levels?productId=${productId}`);
  expect(Object.fromEntries(levels.map(({ location, onHand }) => [location, amount(onHand)]))).toEqual(
    expected,
  );
}

test('after every command the books, the stock and a model of its cost agree, and nobody is passed over', async () => {
  const shop = await openShop();
  const { api } = shop;
  await openAccounts(api, {
    goods: {},
    sold: { type: 'EXPENSE' },
    lost: { type: 'EXPENSE' },
    supplier: { type: 'LIABILITY', openItems: true },
  });
  for (const id of PLACES) await api.post('/locations', { id, name: id });
  await shop.product('QUANTITY', { productId: 'box' });
  const seen = new Set<string>();
  let othersValue = 0;

  for (let number = 0; number < RUNS; number++) {
    const chance = new Chance(SEED * 1000 + number);
    const { productId, path, resource } = await shop.product('QUANTITY');
    await resource('shelf', 'POOL', SHELF_CAPACITY);
    const run = new TradeRun(shop, productId, ['FIFO', 'AVERAGE', 'SPECIFIC'][number % 3], chance, seen);
    const costingStartsAt = chance.below(20);
    let value = 0;
    for (let step = 0; step < STEPS; step++) {
      const locksBefore = run.locks;
      await run[step === costingStartsAt ? 'startCosting' : chance.pick(MOVES)]();
      [run.instances, run.locks] = await Promise.all(
        ['instances', 'locks'].map((list) => api.all(`/${list}?productId=${productId}&limit=1000`)),
      );
      value = await checkValue(shop, run, othersValue);
      checkQueue(run, locksBefore);
      if (step % 10 !== 9) continue;
      await checkLevels(shop, run);
      expect(await api.get(`${path}?knownAt=${shop.clock.now()}`)).toEqual(await api.get(path));
    }
    othersValue += value;
    const [history, head] = [shop.app.get(History), await api.head()];
    expectSnapshotToKeep(InventoryEntry, (await history.stateAt(InventoryEntry, productId, head)).state);
    for (const { id } of run.locks)
      expectSnapshotToKeep(Parcels, (await history.stateAt(Parcels, id, head)).state);
  }

  expect((await api.get('/reports/stock')).totals.map(({ value }: Loose) => cents(value))).toEqual([
    othersValue,
  ]);
  await verifyLog(shop.log, () => undefined);
  await checkReadModels(shop.log, shop.views, () => undefined);
  const commands = [
    'receive',
    'start',
    'lock',
    'release',
    'fulfil',
    'return',
    'count',
    'relabel',
    'remove',
    'move',
    'undo',
    'revalue',
    'pack',
    'unpack',
    'remove box',
  ];
  expect([...seen]).toEqual(
    expect.arrayContaining([...commands, 'INSTANCE_HELD', 'NOT_RETURNABLE', 'INVALID_COSTING']),
  );
});
