// Costing, returns and places by example.
import { InventoryFacade } from '@daybook/inventory';
import { balances, openAccounts } from '../support/accounts';
import { money } from '../support/client';
import { openShop, type Shop, taken } from './shop';

let shop: Shop;
let api: Shop['api'];
beforeAll(async () => {
  shop = await openShop();
  ({ api } = shop);
  for (const id of ['north', 'south']) await api.post('/locations', { id, name: id });
  await openAccounts(api, { other: {} });
});

describe('postings', () => {
  test('an issue debits by its reason, and a return credits what its issue debited', async () => {
    const tea = await shop.costed();
    const { id } = await tea.buy(10, 1);
    await shop.fulfil(await tea.lock({ quantity: 1, reason: 'DAMAGE' }));
    const sale = await tea.lock({ quantity: 5 });
    await shop.fulfil(sale, { quantity: 2 });
    await shop.fulfil(sale, { quantity: 1, debitAccountId: 'other' });
    const { transactionId, instances } = await shop.takeBack(sale, { quantity: 2, available: false });
    expect(instances).toMatchObject([{ quantity: { amount: '2' }, resourceId: null }]);
    expect(await api.get(`/transactions/${transactionId}`)).toMatchObject({
      type: 'STOCK_RETURN',
      metadata: { productId: tea.productId },
    });
    await api.ok('DELETE', `/instances/${id}?owner=ann`);
    expect(await balances(api, tea.goods, tea.sold, tea.lost, 'other')).toEqual([
      '-2.00',
      '-3.00',
      '-5.00',
      '0.00',
    ]);
    expect((await tea.movements()).slice(-2)).toEqual(['ISSUE -2 -2.00', 'ADJUSTMENT -4 -4.00']);
    expect((await api.get(`/locks/${sale.id}`)).shipped).toMatchObject([
      { instanceId: id, quantity: { amount: '5' }, returned: { amount: '2' }, cost: money('5.00') },
    ]);
  });

  test('the contents of a package move and leave as it does, and unpacking writes off the package alone', async () => {
    const [tea, boxes] = [await shop.costed(), await shop.costed('AVERAGE')];
    const pack = async () =>
      boxes.buy(1, '0.50', { contents: [(await tea.buy(2, 3, { location: 'north' })).id] });
    const sold = await pack();
    await api.post(`/instances/${sold.id}/move`, { to: 'south' });
    expect(await api.outcome('POST', `/instances/${sold.contents[0]}/move`, { to: 'north' })).toBe(
      'INSTANCE_HELD',
    );
    const sale = await shop.fulfil(await boxes.lock({ quantity: 1 }));
    await api.post(`/instances/${(await pack()).id}/unpack`);
    expect(await tea.movements()).toEqual([
      'RECEIPT north 2 6.00',
      'MOVE north -2 0.00',
      'MOVE south 2 0.00',
      'ISSUE south -2 -6.00',
      'RECEIPT north 2 6.00',
    ]);
    expect(await balances(api, tea.sold, tea.lost, boxes.sold, boxes.lost)).toEqual([
      '-6.00',
      '0.00',
      '-0.50',
      '-0.50',
    ]);
    expect(await shop.attempt('return', sale)).toBe('NOT_RETURNABLE');
  });

  test('a refused posting refuses its movement, and one that is worth nothing posts nothing', async () => {
    const tea = await shop.costed();
    await api.ok('PATCH', `/accounts/${tea.supplier}`, { maxBalance: 5 });
    expect(await tea.tryReceive({ cost: money(6), creditAccountId: tea.supplier })).toBe(
      'BALANCE_LIMIT_EXCEEDED',
    );
    await tea.buy(3, 0);
    expect(await api.all(`/movements?productId=${tea.productId}`)).toMatchObject([
      { value: money('0.00'), transactionId: null },
    ]);
  });

  test('the report and the list go by the dates of movements', async () => {
    const tea = await shop.costed();
    await tea.buy(4, 2, { appliesAt: '2025-02-01', location: 'north' });
    await tea.buy(1, 5, { appliesAt: '2025-01-01' });
    await shop.fulfil(await tea.lock({ quantity: 5 }), { appliesAt: '2025-03-01' });
    const asOf = async (to: string) => {
      const { items, totals } = await api.get(`/reports/stock?productId=${tea.productId}&to=${to}`);
      return [items[0].quantity, items[0].value.amount, totals[0].value.amount];
    };
    expect([await asOf('2025-02-01'), await asOf('2025-03-01'), await asOf('2025-04-01')]).toEqual([
      ['1', '5.00', '5.00'],
      ['5', '13.00', '13.00'],
      ['0', '0.00', '0.00'],
    ]);
    expect(await tea.movements('&from=2025-02-01&newestFirst=true&limit=1')).toEqual([
      'ISSUE -1 -2.60',
      'ISSUE north -4 -10.40',
      'RECEIPT north 4 8.00',
    ]);
    expect(await tea.movements('&location=north&to=2025-03-01')).toEqual(['RECEIPT north 4 8.00']);
  });
});

test('goods come back with the features that they left with, to where they left', async () => {
  const fruit = await shop.product('BATCH');
  const { id } = await fruit.receive({
    batchId: 'B',
    quantity: 9,
    location: 'north',
    features: { grade: 'A' },
  });
  const sale = await fruit.lock({ quantity: 3 });
  for (const features of [
    { grade: 'B', expiryDate: '2030-01-01' },
    { grade: 'C' },
    { grade: 'D', expiryDate: null },
  ]) {
    await shop.fulfil(sale, { quantity: 1 });
    await api.ok('PATCH', `/instances/${id}`, { features });
  }
  await api.post(`/instances/${id}/move`, { to: 'south' });
  const { instances, cost } = await shop.takeBack(sale);
  expect(cost).toBeNull();
  expect(instances.map((one) => [one.batchId, one.features.grade, one.expiryDate, one.location])).toEqual([
    ['B', 'C', '2030-01-01', 'north'],
    ['B', 'B', '2030-01-01', 'north'],
    ['B', 'A', null, 'north'],
  ]);
});

test('a part keeps its place in the picking order and its pool, and a whole takes its blockades along', async () => {
  const flour = await shop.product('QUANTITY');
  await flour.resource('silo', 'POOL');
  const [old, young] = [await flour.receive({ quantity: 4, resourceId: 'silo' }), await flour.receive()];
  const part = await api.post(`/instances/${old.id}/move`, { to: 'south', quantity: 3 });
  const lock = await flour.lock({ quantity: 5 });
  expect([part.resourceId, taken(lock)]).toEqual(['silo', [`${old.id}:1`, `${part.id}:3`, `${young.id}:1`]]);
  await api.post(`/instances/${young.id}/move`, { to: 'north' });
  expect((await api.get(`/locks/${lock.id}`)).blockades.map(({ location }) => location)).toEqual([
    null,
    'south',
    'north',
  ]);
  const unmapped = await flour.receive({ quantity: 2, available: false });
  expect(
    (await api.post(`/instances/${unmapped.id}/move`, { to: 'south', quantity: 1 })).resourceId,
  ).toBeNull();
  expect(await api.all(`/stock-levels?productId=${flour.productId}&location=south`)).toMatchObject([
    { onHand: { amount: '4' }, held: { amount: '3' }, available: { amount: '0' } },
  ]);
  expect(
    await api.post('/instances/count', {
      productId: flour.productId,
      criteria: { field: 'location', eq: 'south' },
    }),
  ).toMatchObject({ instances: 2 });
});

test('products are renamed, found by name and metadata, and counted in packs and in units of energy', async () => {
  const power = await shop.product('QUANTITY', {
    unit: 'kWh',
    name: 'Night tariff',
    metadata: { grid: 'east' },
  });
  await api.ok('PATCH', power.path, {
    name: 'Żółty prąd',
    metadata: { grid: 'west' },
    units: { block: '2.5' },
  });
  for (const quantity of [
    { amount: 2, unit: 'block' },
    { amount: 500, unit: 'Wh' },
  ])
    await power.receive({ quantity });
  expect(await power.levels()).toBe('5.5 / 0 / 5.5');
  const found = async (query: string) =>
    (await api.all(`/inventory?${encodeURI(query)}`)).map(({ productId }) => productId);
  expect(
    await Promise.all(['q=żÓŁTY', 'metadata.grid=west', 'q=night', 'metadata.grid=east'].map(found)),
  ).toEqual([[power.productId], [power.productId], [], []]);
  const lock = await power.lock({ quantity: 1, metadata: { meter: 7 } });
  expect(await api.all('/locks?metadata.meter=7')).toEqual([lock]);
});

test('only a VIN is found in another letter case', async () => {
  const [vans, tags] = [
    await shop.product('SERIAL_NUMBER', { serialFormat: 'VIN' }),
    await shop.product('SERIAL_NUMBER'),
  ];
  const van = await vans.receive({ serialNumber: '\u200bwzz00000000000001 ' });
  await tags.receive({ serialNumber: 'WZZ00000000000001' });
  expect(await api.all('/instances?serialNumber=wzz00000000000001%20')).toEqual([
    { ...van, serialNumber: 'WZZ00000000000001' },
  ]);
  const criteria = { field: 'serialNumber', in: ['wzz00000000000001'] };
  expect([
    await vans.tryLock({ quantity: 1, criteria }),
    await tags.tryLock({ quantity: 1, criteria }),
  ]).toEqual(['accepted', 'INSUFFICIENT_QUANTITY']);
});

test("a scanner's tab or line end is a blank too", async () => {
  const drugs = await shop.product('SERIAL_AND_BATCH');
  const box = await drugs.receive({ serialNumber: 'S-77\r\n', batchId: '\tL-77' });
  expect(box).toMatchObject({ serialNumber: 'S-77', batchId: 'L-77' });
  expect(await api.all('/instances?serialNumber=S-77%0A&batchId=L-77%09')).toEqual([box]);
  const tryWith = (serialNumber: string) => drugs.tryReceive({ serialNumber, batchId: 'L-77' });
  expect([await tryWith('S-77\t'), await tryWith('\t'), await tryWith('S\t78')]).toEqual([
    'DUPLICATE_SERIAL',
    'INVALID_INSTANCE',
    'VALIDATION_FAILED',
  ]);
});

test('a gift can be undone after the account that it named has become a stock account', async () => {
  const [tea, later] = [await shop.costed(), await shop.costAccounts()];
  const gift = await tea.buy(1, 0, { creditAccountId: later.goods });
  await api.post(`${(await shop.product('QUANTITY')).path}/costing`, { method: 'FIFO', ...later.roles });
  await api.post(`/instances/${gift.id}/undo-receipt`, {});
  expect(await tea.movements()).toEqual(['RECEIPT 1 0.00', 'RECEIPT -1 0.00']);
});

test('naming an account takes the right to write to the books', async () => {
  const tea = await shop.costed();
  await tea.buy(2, 1);
  const { productId, supplier } = tea;
  const sale = { lockId: (await tea.lock({ quantity: 2 })).id, owner: 'ann', quantity: 1 };
  const [inventory, caller] = [shop.app.get(InventoryFacade), { scopes: ['inventory:write' as const] }];
  const answers = [
    await inventory.createInstance({ productId, cost: money(1), creditAccountId: supplier }, caller),
    await inventory.revalueStock({ productId, amount: money(1), accountId: supplier }, caller),
    await inventory.fulfilLock({ ...sale, debitAccountId: supplier }, caller),
    await inventory.fulfilLock(sale, caller),
  ];
  expect(answers.map((answer) => answer.ok || answer.error.code)).toEqual([
    'FORBIDDEN',
    'FORBIDDEN',
    'FORBIDDEN',
    true,
  ]);
});
