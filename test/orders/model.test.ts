// For a longer or another search: MODEL_RUNS=500 MODEL_SEED=1000 npx jest test/orders/model
import { Decimal, ManualClock, sumOf } from '@daybook/kernel';
import { verifyFolder } from '../audit/sample-book';
import { Chance } from '../simulation/chance';
import { type Book, openBook } from '../support/book';
import { type Client, type Loose, money, step } from '../support/client';
import { centsOf, Reckoning } from './reckoning';
import { openShop, priced, type Shop } from './shop';

const runs = Number(process.env.MODEL_RUNS ?? 20);
const firstSeed = Number(process.env.MODEL_SEED ?? 1);
const STEPS = 10;
const ACCOUNTS = ['customer', 'sales', 'services', 'vat', 'levy', 'stock', 'cogs', 'losses'];

const clock = new ManualClock('2026-03-10');
let book: Book;
let api: Client;
let lastNumber = 0;
const seen = new Set<string>();

beforeAll(async () => {
  book = await openBook({ clock });
  ({ api } = book);
});

const sum = (items: Loose[], field: string) => sumOf(items.map((item) => item[field].amount)).toFixed(2);
const cents = (chance: Chance) =>
  new Decimal(chance.below(chance.pick([4, 100, 20_000]))).dividedBy(100).toFixed();

async function randomShop(chance: Chance) {
  const shop = await openShop(api);
  const rates: Record<string, string | number> = {};
  for (const [name, rate, account] of [
    ['vat', chance.pick([19, 23, '7.7', 0]), 'vat'],
    ['levy', chance.pick([9, '0.5', 150]), 'levy'],
    ['city', 5, 'vat'],
  ] as const)
    rates[await shop.tax(name, rate, account)] = rate;
  const products = [
    await shop.product('a', {}, 'FIFO'),
    await shop.product('b', {}, 'AVERAGE'),
    await shop.product('c'),
  ];
  for (const productId of [...products, ...products])
    await shop.receive(productId, 20, productId === products[2] ? undefined : `${cents(chance)}`);
  return { ...shop, rates, products };
}

function randomOrder(seed: number, chance: Chance, shop: Awaited<ReturnType<typeof randomShop>>) {
  const { rates, products } = shop;
  const lines = Array.from({ length: 1 + chance.below(4) }, () =>
    priced(new Decimal(cents(chance)).dividedBy(chance.pick([1, 8])).toFixed(), {
      quantity: chance.pick(['1', '3', '7', '2.5']),
      productId: chance.pick([...products, undefined]),
      taxes: Object.keys(rates).filter(() => chance.oneIn(2)),
      salesAccountId: chance.oneIn(3) ? shop.id('services') : undefined,
    }),
  );
  const discounts = Array.from({ length: chance.below(3) }, () => ({
    name: 'off',
    ...(chance.oneIn(2) ? { amount: money(cents(chance)) } : { percent: chance.pick([10, '33.3', 100]) }),
    lines: chance.oneIn(2) ? [String(1 + chance.below(lines.length))] : undefined,
  }));
  const till = (coin: string) => ({
    fulfil: true,
    cashRounding: { step: coin, accountId: shop.id('losses') },
  });
  // A huge coin makes refunds pass what was paid, unless they are cut.
  const manner = [{}, { ttl: 'PT1H' }, { ttl: 'PT2H' }, till(chance.pick(['0.05', '1'])), till('1000')][
    seed % 5
  ];
  const body = shop.body(lines, {
    discounts,
    pricesIncludeTax: chance.oneIn(2),
    taxRounding: chance.pick(['TOTAL', 'LINE']),
    ...manner,
  });
  return { body, reckoning: new Reckoning(body, rates) };
}

const figuresOf = ({ total, lines }: Loose) => [
  centsOf(total),
  ...lines.map(({ net, tax }) => [centsOf(net), centsOf(tax)]),
];
// Jest cannot print a BigInt.
const expectCents = (found: unknown[], due: unknown[]) => expect(found.join(' ')).toBe(due.join(' '));

function expectToAddUp(whole: Loose) {
  for (const field of ['net', 'tax']) expect(sum(whole.lines, field)).toBe(whole[field].amount);
  expect(sum(whole.taxes, 'amount')).toBe(whole.tax.amount);
  for (const { net, tax, rounding = money(0), total } of [whole, ...whole.lines])
    expect(sumOf([net.amount, tax.amount, rounding.amount]).toFixed(2)).toBe(total.amount);
}

async function check(shop: Shop, placed: Loose) {
  const order = await api.get(`/orders/${placed.id}`);
  const documents = await api.all(`/invoices?orderId=${order.id}`);
  expect(documents.map(({ number }) => number)).toEqual(order.invoices);
  expect(order.total).toEqual(placed.total);
  [order, ...documents].forEach(expectToAddUp);
  const [invoices, notes] = ['INVOICE', 'CREDIT_NOTE'].map((kind) =>
    documents.filter(({ type }) => type === kind),
  );
  const paid = new Decimal(sum(invoices, 'total')).minus(sum(notes, 'total'));
  expect([paid.lessThan(0), await shop.balances('customer')]).toEqual([
    false,
    paid.negated().plus(0).toFixed(2),
  ]);

  for (const line of order.lines) {
    const [billed, refunded] = [invoices, notes].map((all) =>
      all.flatMap(({ lines }) => lines.filter(({ id }) => id === line.id)),
    );
    expect(sumOf([line.open, line.fulfilled, line.cancelled]).toFixed()).toBe(line.quantity);
    expect([billed, refunded].map((parts) => sumOf(parts.map(({ quantity }) => quantity)).toFixed())).toEqual(
      [line.fulfilled, line.returned],
    );
    expect(new Decimal(sum(refunded, 'total')).greaterThan(sum(billed, 'total'))).toBe(false);
    if (line.fulfilled === line.quantity)
      for (const field of ['net', 'tax']) expect(sum(billed, field)).toBe(line[field].amount);
    const held =
      line.lockId &&
      sumOf((await api.get(`/locks/${line.lockId}`)).blockades.map(({ quantity }) => quantity.amount));
    if (held) expect(held.toFixed()).toBe(line.open);
  }
  const hold = order.holdId
    ? await api.get(`/holds/${order.holdId}`)
    : { captured: money('0.00'), remaining: money('0.00') };
  expect(hold.captured.amount).toBe(sum(invoices, 'total'));
  expect((await api.get(`/accounts/${shop.id('customer')}`)).held).toEqual(hold.remaining);
  return { order, held: new Decimal(hold.remaining.amount), documents };
}

function randomParts(chance: Chance, order: Loose, verb: string) {
  return order.lines.flatMap(({ id, open, fulfilled, returned }) => {
    const most = new Decimal(verb === 'return' ? fulfilled : open).minus(verb === 'return' ? returned : 0);
    return most.isZero() || chance.oneIn(3)
      ? []
      : [{ id, quantity: Decimal.min(most, chance.pick(['1', '0.5', '2', '9'])).toFixed() }];
  });
}

test.each(Array.from({ length: runs }, (_, at) => firstSeed + at))(
  'an order cut up by the seed %i',
  async (seed) => {
    const chance = new Chance(seed);
    const shop = await randomShop(chance);
    const { body, reckoning } = randomOrder(seed, chance, shop);
    const before = await shop.balances(...ACCOUNTS);
    const preview = await api.post('/orders/preview', body);
    const placed = await api.post('/orders', body);
    expect(placed).toMatchObject(preview);
    expectCents(figuresOf(placed), [reckoning.total, ...reckoning.lines()]);
    if (placed.status === 'FULFILLED') reckoning.take('fulfil', placed.lines);
    const act = (verb: string, fields = {}) => api.post(`/orders/${placed.id}/${verb}`, fields);

    let state = await check(shop, placed);
    for (let turn = 0; turn < STEPS; turn++) {
      const verb = chance.pick(['fulfil', 'fulfil', 'cancel', 'return', 'return', 'wait']);
      const lines = randomParts(chance, state.order, verb);
      if (verb === 'wait') clock.advance('PT1H');
      else if (lines.length === 0) continue;
      else {
        const [answer, due] = [await act(verb, { lines }), reckoning.take(verb, lines)];
        if (verb !== 'cancel') expectCents(figuresOf(answer), due);
      }
      state = await check(shop, placed);
      seen.add(verb).add(state.order.status);
      const isOut = state.order.lines.some(({ fulfilled, returned }) => fulfilled !== returned);
      if (verb === 'return' && isOut && centsOf(state.documents.at(-1).rounding) < 0n) seen.add('cut refund');
    }

    // Only a confirmed order outlasts this, and with it its locks and its hold.
    clock.advance('PT2H');
    state = await check(shop, placed);
    if (body.ttl && state.order.status === 'OPEN') seen.add('kept');

    // What is held is what the rest of the order comes to.
    const commands = ['FulfilOrder', 'ReturnOrder'].map((name) => step(name, { orderId: placed.id }));
    const [rest] = (await api.post('/commands', { commands, atomic: false })).results;
    expect(rest.ok).toBe(state.order.status === 'OPEN');
    expect(rest.value?.total.amount ?? '0.00').toBe(state.held.toFixed(2));
    state = await check(shop, placed);
    expect([await shop.balances(...ACCOUNTS), state.held.toFixed()]).toEqual([before, '0']);
    expect(state.order.invoices).toEqual(state.documents.map(() => ++lastNumber));
  },
);

test('previews of many more orders come to what is reckoned', async () => {
  const chance = new Chance(firstSeed);
  const shop = await randomShop(chance);
  for (let seed = 0; seed < runs * 10; seed++) {
    const { body, reckoning } = randomOrder(seed, chance, shop);
    expectCents(figuresOf(await api.post('/orders/preview', body)), [reckoning.total, ...reckoning.lines()]);
  }
});

test('the runs took every kind of step, and left no tax owing', async () => {
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'fulfil',
      'cancel',
      'return',
      'cut refund',
      'kept',
      'OPEN',
      'FULFILLED',
      'EXPIRED',
    ]),
  );
  const { items } = await api.get('/reports/taxes?currency=PLN');
  expect(new Set(items.flatMap(({ base, amount }) => [base.amount, amount.amount]))).toEqual(
    new Set(['0.00']),
  );
});

test('the book of all the runs is sound', async () => {
  await book.close();
  await expect(verifyFolder(book.data)).resolves.toBeUndefined();
});
