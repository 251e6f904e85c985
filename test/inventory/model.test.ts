import { History } from '@daybook/engine';
import { InventoryEntry, inventoryFaultOf } from '@daybook/inventory';
import { checkReadModels } from '@daybook/projections';
import fc from 'fast-check';
import type { Loose } from '../support/client';
import { ModelRun, PRODUCTS } from './model-run';
import { openShop, type Shop } from './shop';
import { expectSnapshotToKeep } from './snapshots';

const between = (min: number, max: number) => fc.integer({ min, max });
const oneIn = <T>(odds: number, arbitrary: fc.Arbitrary<T>) =>
  fc.tuple(between(1, odds), arbitrary).map(([draw, value]) => (draw === odds ? value : undefined));

const product = fc.constantFrom('flour', 'flour', 'phones', 'rooms');
const [size, pick, pool, all] = [between(1, 20), fc.nat(50), between(-1, 5), fc.boolean()];
const [color, owner] = [fc.constantFrom('red', 'blue'), fc.constantFrom('ann', 'ann', 'bob')];
const [days, hours] = [oneIn(2, between(-1, 3)), between(1, 20)];
const goods = { product, size, color, batch: fc.constantFrom('7', '07', 'B'), days, pool };
const kind = (weight: number, name: string, fields: Loose) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), ...fields }),
});

const command = fc.oneof(
  kind(6, 'receive', goods),
  kind(1, 'receive', { ...goods, inside: fc.array(pick, { minLength: 1, maxLength: 2 }) }),
  kind(4, 'change', {
    what: fc.constantFrom('recount', 'relabel', 'map', 'remove', 'unpack'),
    pick,
    size,
    color,
    days,
    pool,
    owner: oneIn(2, owner),
  }),
  kind(9, 'lock', {
    product,
    size,
    owner,
    all,
    ttl: oneIn(2, hours),
    pick: oneIn(4, pick),
    filter: fc.oneof(fc.constant(0), between(0, 7)),
    start: between(-4, 8),
    length: between(1, 4),
  }),
  kind(6, 'settle', {
    what: fc.constantFrom('release', 'fulfil', 'fulfil', 'extend'),
    pick,
    size,
    all,
    hours,
    stranger: oneIn(15, fc.constant(true)),
  }),
  kind(2, 'wait', { hours }),
);

async function play(shop: Shop, run: ModelRun, commands: Loose[]) {
  const names = Object.keys(PRODUCTS);
  const stocks = names.map((name) => shop.stockOf(run.productId(name)));
  const expected = () => names.map((name) => run.model.levels(name));
  await run.open();
  for (const [index, one] of commands.entries()) {
    await run[one.name](one);
    // A query records what has run out, so most commands are left to meet that for themselves.
    if (index % 4 === 0) expect(await Promise.all(stocks.map((stock) => stock.levels()))).toEqual(expected());
  }
  expect(await Promise.all(stocks.map((stock) => stock.levels()))).toEqual(expected());

  for (const [index, { path, productId }] of stocks.entries()) {
    await run.audit(names[index]);
    expect(await shop.api.get(`${path}?knownAt=${shop.clock.now()}`)).toEqual(await shop.api.get(path));
    const { state } = await shop.app.get(History).stateAt(InventoryEntry, productId, await shop.api.head());
    expect(inventoryFaultOf(state)).toBeUndefined();
    const holding = run.model.holds.filter((hold) => hold.product === names[index] && hold.parts.length > 0);
    expect([state!.instances.size, state!.locks.size]).toEqual([
      run.model.inStock(names[index]).length,
      holding.length,
    ]);
    expectSnapshotToKeep(InventoryEntry, state);
  }
}

test('random commands get the answers and leave the views that a simple model does', async () => {
  const shop = await openShop();
  const seen = new Set<string>();
  let runs = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(fc.array(command, { minLength: 1, maxLength: 160, size: 'max' })),
      (commands) => play(shop, new ModelRun(shop, `run${++runs}`, seen), commands),
    ),
    { seed: 1, numRuns: 14 },
  );
  await checkReadModels(shop.log, shop.views, () => undefined);
  expect([...seen].sort()).toEqual([
    'ALREADY_LOCKED',
    'INSTANCE_EXPIRED',
    'INSTANCE_HELD',
    'INSUFFICIENT_QUANTITY',
    'INVALID_INSTANCE',
    'INVALID_LOCK',
    'INVALID_MAPPING',
    'LOCK_NOT_ACTIVE',
    'NOT_OWNER',
    'NO_RESOURCES_MAPPED',
    'NO_RESOURCE_FOR_INSTANCE',
    'SLOT_NOT_AVAILABLE',
  ]);
});
