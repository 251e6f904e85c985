// Costing, returns and places by example, and each of their refusals.
import { InventoryFacade } from '@daybook/inventory';
import { balances, credit, debit, openAccounts, payment } from '../support/accounts';
import { money } from '../support/client';
import { nights, openShop, type Shop, START, taken } from './shop';

let shop: Shop;
let api: Shop['api'];
beforeAll(async () => {
  shop = await openShop();
  ({ api } = shop);
  for (const id of ['north', 'south']) await api.post('/locations', { id, name: id });
  await openAccounts(api, { euros: { currency: 'EUR' }, memo: { type: 'OFF_BALANCE' }, other: {} });
});

const tryPost = (path: string, body: object = {}) => api.outcome('POST', path, body);
const tryOn = ({ id }: { id: string }, verb: string, body?: object) =>
  tryPost(`/instances/${id}/${verb}`, body);
const tryCount = ({ id }: { id: string }, body: object) => api.outcome('PATCH', `/instances/${id}`, body);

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
    expect(await tryOn({ id: sold.contents[0] }, 'move', { to: 'north' })).toBe('INSTANCE_HELD');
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

describe('refusals', () => {
  let tea: Awaited<ReturnType<Shop['costed']>>;
  let plain: Awaited<ReturnType<Shop['product']>>;
  let lot: { id: string };
  beforeEach(async () => {
    [tea, plain] = [await shop.costed('FIFO', 'QUANTITY', { step: 1 }), await shop.product('QUANTITY')];
    lot = await tea.buy(10, 2, { appliesAt: '2025-02-01' });
  });
  const buy = (fields: object) =>
    tea.tryReceive({ unitCost: money(1), creditAccountId: tea.supplier, ...fields });
  const revalue = (amount: object, fields = {}, path = tea.path) =>
    tryPost(`${path}/revalue`, { amount, accountId: tea.lost, ...fields });
  const start = async (fields: object, path = plain.path) =>
    tryPost(`${path}/costing`, { method: 'FIFO', ...(await shop.costAccounts()).roles, ...fields });
  const sell = async (fields: object = {}) => shop.fulfil(await tea.lock({ quantity: 2 }), fields);
  const receiptId = async () => (await api.all(`/movements?productId=${tea.productId}`))[0].transactionId;
  const afterwards = (first: () => Promise<unknown>, attempt: () => Promise<string>) => () =>
    first().then(attempt);
  const undo = () => tryOn(lot, 'undo-receipt');

  const REFUSALS: Record<string, Record<string, () => Promise<string>>> = {
    COST_REQUIRED: {
      'a receipt without a cost': () => buy({ unitCost: undefined }),
      'a receipt without an account': () => buy({ creditAccountId: undefined }),
      'costing stock without a cost': afterwards(
        () => plain.receive(),
        () => start({ creditAccountId: 'other' }),
      ),
      'finding the only stock': afterwards(
        () => tryCount(lot, { quantity: 0 }),
        () => tryCount(lot, { quantity: 1 }),
      ),
    },
    INVALID_COSTING: {
      'costing twice': () => start({}, tea.path),
      'costing rooms': async () => start({}, (await shop.product('TEMPORAL')).path),
      'a cost without costing': () => plain.tryReceive({ unitCost: money(1) }),
      'an account without costing': afterwards(
        () => plain.receive(),
        async () => shop.attempt('fulfil', await plain.lock({ quantity: 1 }), { debitAccountId: 'other' }),
      ),
      'a negative cost': () => buy({ unitCost: money(-1) }),
      'a value of more than 24 digits': () => buy({ unitCost: money('9'.repeat(24)) }),
      'revaluing without costing': () => revalue(money(1), {}, plain.path),
      'revaluing no stock': afterwards(undo, () => revalue(money(1))),
      'revaluing to below zero': () => revalue(money('-20.01')),
      'an off-balance account': () => buy({ creditAccountId: 'memo' }),
      'a stock account that is no asset': () => start({ stockAccountId: tea.sold }),
      'a stock account with entries': afterwards(
        () => sell({ debitAccountId: 'other' }),
        () => start({ stockAccountId: 'other' }),
      ),
      'a stock account with another role': async () => {
        const { goods } = await shop.costAccounts();
        return start({ stockAccountId: goods, adjustmentAccountId: goods });
      },
    },
    CURRENCY_MISMATCH: {
      'a cost': () => buy({ unitCost: money(1, 'EUR') }),
      'the account of a receipt that is worth nothing': () =>
        buy({ unitCost: money(0), creditAccountId: 'euros' }),
      'an account of the costing': () => start({ costOfGoodsAccountId: 'euros' }),
      'a revaluation': () => revalue(money(1, 'EUR')),
    },
    INVALID_AMOUNT: {
      'a cost finer than the currency': () => buy({ unitCost: undefined, cost: money('1.001') }),
    },
    CONTROLLED: {
      'a transfer': () => tryPost('/transfers', payment(tea.goods, 'other', 1)),
      'a hold': () => tryPost('/holds', { accountId: tea.goods, amount: money(1) }),
      'a stock account as the other side': () => buy({ creditAccountId: tea.goods }),
      'a stock account as cost of goods': () => start({ costOfGoodsAccountId: tea.goods }),
      'reversing a movement': async () => tryPost(`/transactions/${await receiptId()}/reverse`),
    },
    INVALID_MOVEMENT: {
      'a date to come': () => plain.tryReceive({ appliesAt: '2025-05-01T09:00:00.001Z' }),
      'a move before the goods came': () => tryOn(lot, 'move', { to: 'north', appliesAt: '2025-01-31' }),
      'an issue before the goods came, without costing': afterwards(
        () => plain.receive(),
        async () => shop.attempt('fulfil', await plain.lock({ quantity: 1 }), { appliesAt: '2025-04-01' }),
      ),
      'an issue before a count found the goods': async () => {
        await tryCount(await plain.receive({ appliesAt: '2025-01-01' }), { quantity: 2 });
        return shop.attempt('fulfil', await plain.lock({ quantity: 2 }), { appliesAt: '2025-04-01' });
      },
      'a loss before the latest arrival': afterwards(
        () => tea.buy(1, 1),
        () => tryCount(lot, { quantity: 9, appliesAt: '2025-03-01' }),
      ),
      'a revaluation before the latest': afterwards(
        () => revalue(money(1)),
        () => revalue(money(1), { appliesAt: '2025-03-01' }),
      ),
      'a return before its issue': async () =>
        shop.attempt('return', await sell(), { appliesAt: '2025-03-01' }),
    },
    NOT_RETURNABLE: {
      'a booking': async () => {
        const rooms = await shop.product('TEMPORAL');
        await rooms.receive();
        return shop.attempt('return', await shop.fulfil(await rooms.lock({ slots: nights(1) })));
      },
      'goods that left before costing': async () => {
        await plain.receive();
        const sale = await shop.fulfil(await plain.lock({ quantity: 1 }));
        await start({});
        return shop.attempt('return', sale);
      },
      'undoing after an issue': afterwards(sell, undo),
      'undoing after a revaluation': afterwards(() => revalue(money(1)), undo),
      'undoing after a change': afterwards(() => tryCount(lot, { features: { grade: 'B' } }), undo),
      'undoing a return': async () => tryOn((await shop.takeBack(await sell())).instances[0], 'undo-receipt'),
      'undoing what is paid': afterwards(async () => {
        const entries = [debit(tea.supplier, 5, { appliedTo: `${await receiptId()}:2` }), credit('other', 5)];
        await api.post('/transactions', { type: 'PAYMENT', entries });
      }, undo),
    },
    INSUFFICIENT_QUANTITY: {
      'returning more than is out': async () => shop.attempt('return', await sell(), { quantity: 3 }),
      'returning another instance': async () =>
        shop.attempt('return', await sell(), { instanceId: 'another' }),
      'moving more than is free': afterwards(
        () => tea.lock({ quantity: 8 }),
        () => tryOn(lot, 'move', { to: 'north', quantity: 3 }),
      ),
      'releasing more than is held and awaited': async () =>
        shop.attempt('release', await tea.lock({ quantity: 11, wait: true }), { quantity: 12 }),
      'fulfilling a lock that holds nothing': async () =>
        shop.attempt('fulfil', await plain.lock({ quantity: 1, wait: true })),
      'naming an instance that is elsewhere': () => tea.tryLock({ instanceId: lot.id, location: 'north' }),
    },
    INSTANCE_HELD: {
      'undoing what is held': afterwards(() => tea.lock({ quantity: 1 }), undo),
      'moving what a lock wanted there': async () => {
        const there = await tea.buy(1, 1, { location: 'north' });
        await tea.lock({ quantity: 1, location: 'north' });
        return tryOn(there, 'move', { to: 'south' });
      },
      'displacing a lock that named it': afterwards(
        () => tea.lock({ instanceId: lot.id }),
        () => tryCount(lot, { quantity: 9, displace: true }),
      ),
      'displacing a lock whose criteria were too large to keep': afterwards(
        () =>
          tea.lock({
            quantity: 10,
            criteria: { not: { field: 'id', in: Array(100).fill('x'.repeat(4000)) } },
          }),
        () => api.outcome('DELETE', `/instances/${lot.id}?displace=true`),
      ),
    },
    INVALID_INSTANCE: {
      'a receipt between steps': () => buy({ quantity: 1.5 }),
      'a count between steps': () => tryCount(lot, { quantity: 1.5 }),
      'a move between steps': () => tryOn(lot, 'move', { to: 'north', quantity: 1.5 }),
      'a return between steps': async () => shop.attempt('return', await sell(), { quantity: 1.5 }),
      'a move of nothing': () => tryOn(lot, 'move', { to: 'north', quantity: 0 }),
      'a batch of blanks': () => buy({ batchId: '\u00a0\ufeff' }),
      'moving part of what is locked whole': async () => {
        await plain.resource('one', 'INDIVIDUAL');
        return tryOn(await plain.receive({ quantity: 2, resourceId: 'one' }), 'move', {
          to: 'north',
          quantity: 1,
        });
      },
    },
    INVALID_LOCK: {
      'a lock between steps': () => tea.tryLock({ quantity: 1.5 }),
      'a release between steps': async () =>
        shop.attempt('release', await tea.lock({ quantity: 2 }), { quantity: 1.5 }),
      'a fulfilment between steps': async () =>
        shop.attempt('fulfil', await tea.lock({ quantity: 2 }), { quantity: 1.5 }),
      'waiting for an instance': () => tea.tryLock({ instanceId: lot.id, wait: true }),
      'waiting for half a serial': async () =>
        (await shop.product('SERIAL_NUMBER')).tryLock({ quantity: 0.5, wait: true }),
      'releasing blockades of a waiting lock': async () => {
        const lock = await tea.lock({ quantity: 11, wait: true });
        return shop.attempt('release', lock, { blockadeIds: [lock.blockades[0].id] });
      },
    },
    DUPLICATE_SERIAL: {
      'returning a serial that is in stock again': async () => {
        const bikes = await shop.product('SERIAL_NUMBER');
        await bikes.receive({ serialNumber: 'A' });
        const sale = await shop.fulfil(await bikes.lock({ quantity: 1 }));
        await bikes.receive({ serialNumber: 'A' });
        return shop.attempt('return', sale);
      },
    },
    NOT_OWNER: {
      "returning another's goods": async () => shop.attempt('return', await sell(), { owner: 'bob' }),
    },
    NOT_FOUND: {
      'receiving at no location': () => buy({ location: 'moon' }),
      'locking at no location': () => tea.tryLock({ quantity: 1, location: 'moon' }),
      'moving to no location': () => tryOn(lot, 'move', { to: 'moon' }),
      'returning to no location': async () => shop.attempt('return', await sell(), { location: 'moon' }),
    },
    ALREADY_EXISTS: { 'a location twice': () => tryPost('/locations', { id: 'north', name: 'Again' }) },
    VALIDATION_FAILED: {
      'both costs': () => buy({ cost: money(1) }),
      'a pack named as the unit': () => api.outcome('PATCH', tea.path, { units: { pcs: 2 } }),
      'a step that no serial meets': () =>
        tryPost('/inventory', { productId: 'pairs', trackingStrategy: 'SERIAL_NUMBER', step: 2 }),
    },
    // Last, since the other tests date their receipts in the past.
    PERIOD_CLOSED: {
      'a movement without costing': afterwards(
        () => api.post('/periods/close', { until: START }),
        () => plain.tryReceive({ appliesAt: '2025-04-30' }),
      ),
    },
  };

  test.each(
    Object.entries(REFUSALS).flatMap(([code, cases]) =>
      Object.entries(cases).map(([what, attempt]) => ({ code, what, attempt })),
    ),
  )('$code: $what', async ({ code, attempt }) => expect(await attempt()).toBe(code));
});
