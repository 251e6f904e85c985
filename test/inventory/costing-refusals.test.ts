// Each refusal of costing, returns, places and waiting.
import { credit, debit, openAccounts, payment } from '../support/accounts';
import { money } from '../support/client';
import { nights, openShop, type Shop, START } from './shop';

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
    'returning another instance': async () => shop.attempt('return', await sell(), { instanceId: 'another' }),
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
