import { OrdersFacade } from '@daybook/orders';
import { credit, debit, openAccounts } from '../support/accounts';
import { type Loose, money } from '../support/client';
import {
  act,
  api,
  book,
  clock,
  entriesOf,
  night,
  part,
  quantities,
  refusal,
  reopenShop,
  shop,
  stockOf,
} from './counter';
import { amounts, priced } from './shop';

describe('an invoice', () => {
  test('posts one entry for each account, and the cost beside it under the same metadata', async () => {
    const mug = await shop.product('mug', {}, 'FIFO');
    await shop.receive(mug, 5, 3);
    const [vat, levy] = [await shop.tax('vat', 20), await shop.tax('levy', 5, 'levy')];
    const order = await shop.place(
      [
        priced(10, { productId: mug, quantity: 2, taxes: [vat, levy] }),
        priced(4, { salesAccountId: shop.id('services'), taxes: [vat] }),
        priced(1),
      ],
      { metadata: { channel: 'web', orderId: 'theirs' } },
    );
    const invoice = await act(order, 'fulfil');
    expect(await entriesOf(invoice)).toEqual([
      'customer -30.80',
      'sales 21.00',
      'services 4.00',
      'vat 4.80',
      'levy 1.00',
    ]);
    const posted = await api.all(`/transactions?metadata.orderId=${order.id}`);
    const metadata = { channel: 'web', orderId: order.id, invoice: invoice.number };
    expect(posted).toMatchObject([
      { type: 'STOCK_ISSUE', metadata },
      { type: 'SALE', metadata },
    ]);
    const margin = await api.get(`/reports/income-statement?currency=PLN&metadata.orderId=${order.id}`);
    expect(margin.profit.amount).toBe('19.00');
    expect(await api.get(`/invoices/${invoice.number}`)).toEqual(invoice);
    expect((await api.get(`/holds/${order.holdId}`)).status).toBe('CAPTURED');
  });

  test('for a package has the cost of its contents, and is undone only without restocking', async () => {
    const [box, tea] = [await shop.product('box', {}, 'FIFO'), await shop.product('tea', {}, 'FIFO')];
    await shop.receive(box, 1, 1, { contents: [(await shop.receive(tea, 2, 7)).id] });
    const order = await shop.place([priced(30, { productId: box })]);
    expect((await act(order, 'fulfil')).lines[0].cost).toEqual(money('15.00'));
    expect(await refusal(`/orders/${order.id}/return`)).toBe('NOT_RETURNABLE 1');
    await act(order, 'return', { restock: false });
    expect(await shop.balances('customer', 'cogs')).toBe('0.00 -15.00');
  });

  test('of nothing has a number but no transaction, and its order no hold', async () => {
    const order = await shop.place([priced(0)]);
    expect([
      order.holdId,
      (await act(order, 'fulfil')).transactionId,
      (await act(order, 'return')).transactionId,
    ]).toEqual([null, null, null]);
  });

  test('that is rounded to nothing still posts its sale', async () => {
    const cashRounding = { step: '0.05', accountId: shop.id('losses') };
    const order = await shop.place([priced('0.02')], { fulfil: true, cashRounding });
    expect([order.holdId, await shop.balances('customer', 'sales', 'losses')]).toEqual([
      null,
      '0.00 0.02 -0.02',
    ]);
    await act(order, 'return');
    expect(await shop.balances('customer', 'sales', 'losses')).toBe('0.00 0.00 0.00');
  });

  test('takes the prices and taxes of its date, and the report counts it there', async () => {
    const vat = await shop.tax('vat', 19);
    await shop.tax('vat', 21, 'vat', { validity: { from: '2026-02-01' } });
    for (const appliesAt of ['2026-01-30T23:00', '2026-01-31T08:00', '2026-01-31T23:30', '2026-02-01'])
      await shop.place([priced(100, { taxes: [vat] })], { fulfil: true, appliesAt });
    const report = async (period: string) =>
      (await api.get(`/reports/taxes?currency=PLN&${period}`)).items
        .filter(({ name }) => name === vat)
        .map((row) => `${row.rate}% ${amounts(row, 'base', 'amount')}`);
    expect(await report('')).toEqual(['19% 300.00 57.00', '21% 100.00 21.00']);
    expect(await report('from=2026-01-30T23:00&to=2026-02-01T00:01')).toEqual([
      '19% 300.00 57.00',
      '21% 100.00 21.00',
    ]);
    expect(await report('from=2026-01-30T23:01&to=2026-02-01')).toEqual(['19% 200.00 38.00']);
    expect(await report('from=2026-01-31T07:00&to=2026-01-31T09:00')).toEqual(['19% 100.00 19.00']);
    expect(await report('from=9999-12-31T23:00')).toEqual([]);
    expect((await api.all('/invoices?from=2026-01-31&to=2026-02-01')).length).toBe(2);
    const behind = async (query: string) =>
      (await api.all(`/invoices?${query}`)).map(({ tax }) => tax.amount);
    expect(await behind(`taxes.${vat}=21&currency=PLN`)).toEqual(['21.00']);
    expect(await behind(`taxes.${vat}=19&from=2026-01-31T07:00&to=2026-01-31T09:00`)).toEqual(['19.00']);
    expect(await behind(`taxes.${vat}=21&currency=EUR`)).toEqual([]);
    expect((await api.get(`/taxes/${vat}`)).versions).toMatchObject([{ rate: '19' }, { rate: '21' }]);
  });
});

describe('a credit note', () => {
  test('settles what the customer still owes', async () => {
    await reopenShop({ customer: { openItems: true } });
    const order = await shop.place([priced(10, { quantity: 3 })]);
    const invoice = await act(order, 'fulfil');
    const owed = `${invoice.transactionId}:1`;
    await api.post('/transactions', {
      type: 'payment',
      entries: [debit(shop.id('supplier'), 15), credit(shop.id('customer'), 15, { appliedTo: owed })],
    });
    await act(order, 'return', part('1', 1));
    expect((await api.get(`/entries/${owed}`)).remaining.amount).toBe('5.00');
    await act(order, 'return');
    expect([(await api.get(`/entries/${owed}`)).remaining.amount, await shop.balances('customer')]).toEqual([
      '0.00',
      '15.00',
    ]);
  });

  test('gives back credit that keeps its end', async () => {
    const wallet = shop.id('wallet');
    await openAccounts(api, { [wallet]: { minBalance: 0, compensationAccountId: shop.id('losses') } });
    const validity = { to: new Date(Date.parse(clock.now()) + 60_000).toISOString() };
    await api.post('/transactions', {
      type: 'bonus',
      entries: [credit(wallet, 30, { validity }), debit(shop.id('losses'), 30)],
    });
    const order = await shop.place([priced(30)], { customerAccountId: wallet, fulfil: true });
    await act(order, 'return');
    expect(await shop.balances('wallet')).toBe('30.00');
    clock.advance('PT2M');
    expect(await refusal('/orders', shop.body([priced(1)], { customerAccountId: wallet }))).toBe(
      'BALANCE_LIMIT_EXCEEDED',
    );
  });

  test('never refunds more than the rounded total', async () => {
    const cashRounding = { step: '1', accountId: shop.id('losses') };
    const order = await shop.place([priced('1.20'), priced('0.20')], { fulfil: true, cashRounding });
    expect(amounts(await act(order, 'return', part('1')), 'total', 'rounding')).toBe('1.00 -0.20');
    expect(amounts(await act(order, 'return'), 'total', 'rounding')).toBe('0.00 -0.20');
    expect(await shop.balances('customer', 'sales', 'losses')).toBe('0.00 0.00 0.00');
  });

  test('takes back the serials that it names, at their own cost', async () => {
    const phone = await shop.product('phone', { trackingStrategy: 'SERIAL_NUMBER' }, 'SPECIFIC');
    for (const cost of [100, 200, 400])
      await shop.receive(phone, 1, cost, { id: shop.id(`p${cost}`), serialNumber: `S${cost}` });
    const order = await shop.place([priced(500, { productId: phone, quantity: 3 })], { fulfil: true });
    const lines = ['p100', 'p400'].map((name) => ({ id: '1', instanceId: shop.id(name) }));
    expect((await act(order, 'return', { lines })).lines).toMatchObject([
      { quantity: '2', cost: money('500.00'), total: money('1000.00') },
    ]);
    expect((await api.all(`/instances?productId=${phone}`)).map(({ serialNumber }) => serialNumber)).toEqual([
      'S100',
      'S400',
    ]);
  });

  test.each([true, false])(
    'takes a serial whole, and not before it left, with restock: %s',
    async (restock) => {
      const phone = await shop.product('phone', { trackingStrategy: 'SERIAL_NUMBER' });
      for (const name of ['early', 'late'])
        await shop.receive(phone, 1, undefined, {
          id: shop.id(name),
          serialNumber: name,
          appliesAt: '2025-01-01',
        });
      const order = await shop.place([priced(500, { productId: phone, quantity: 2 })]);
      for (const appliesAt of ['2025-02-01', '2025-04-01'])
        await act(order, 'fulfil', { ...part('1', 1), appliesAt });
      const path = `/orders/${order.id}/return`;
      const inMarch = (fields = {}) => ({ ...part('1', 1, fields), restock, appliesAt: '2025-03-01' });
      expect(await refusal(path, { ...part('1', '0.5'), restock })).toBe('INVALID_INSTANCE 1');
      expect(await refusal(path, inMarch())).toBe('INVALID_MOVEMENT 1');
      expect(await refusal(path, inMarch({ instanceId: shop.id('late') }))).toBe('INVALID_MOVEMENT 1');
      expect((await api.post(path, inMarch({ instanceId: shop.id('early') }))).total.amount).toBe('500.00');
    },
  );

  test('without restocking leaves stock and cost alone, for good', async () => {
    const mug = await shop.product('mug', {}, 'AVERAGE');
    await shop.receive(mug, 2, 3);
    const order = await shop.place([priced(10, { productId: mug, quantity: 2 })], { fulfil: true });
    await act(order, 'return', { ...part('1', 1), restock: false });
    expect([await stockOf(mug), await shop.balances('customer', 'cogs')]).toEqual(['0 0', '-10.00 -6.00']);
    await act(order, 'return');
    expect([await stockOf(mug), await shop.balances('customer', 'cogs')]).toEqual(['1 0', '0.00 -3.00']);
  });
});

describe('an order', () => {
  test('ships what there is, and the rest when it comes', async () => {
    const mug = await shop.product('mug');
    await shop.receive(mug, 2);
    const order = await shop.place([priced(10, { productId: mug, quantity: 6 })], {
      wait: true,
      fulfil: true,
      ttl: 'PT1M',
    });
    expect([order.status, order.expiresAt, quantities(order.lines[0])]).toEqual(['OPEN', null, '4 4 2 0 0']);
    expect(await refusal(`/orders/${order.id}/fulfil`)).toBe('INSUFFICIENT_QUANTITY');
    clock.advance('PT1H');
    await shop.receive(mug, 1);
    expect(quantities((await act(order, 'cancel', part('1', 1))).lines[0])).toBe('3 2 2 0 1');
    await shop.receive(mug, 5);
    expect(quantities((await api.get(`/orders/${order.id}`)).lines[0])).toBe('3 0 2 0 1');
    expect((await act(order, 'fulfil')).total.amount).toBe('30.00');
    expect([(await api.get(`/orders/${order.id}`)).status, await stockOf(mug)]).toEqual(['FULFILLED', '3 0']);
  });

  test('waits again for goods that a count finds missing', async () => {
    const mug = await shop.product('mug');
    const { id } = await shop.receive(mug, 5);
    const order = await shop.place([priced(10, { productId: mug, quantity: 4 })]);
    expect(await api.outcome('DELETE', `/instances/${id}?owner=${order.id}`)).toBe('CONTROLLED');
    await api.ok('PATCH', `/instances/${id}`, { quantity: 3, displace: true });
    expect(await refusal(`/orders/${order.id}/fulfil`, part('1', 4))).toBe('INSUFFICIENT_QUANTITY 1');
    await act(order, 'fulfil');
    expect(quantities((await api.get(`/orders/${order.id}`)).lines[0])).toBe('1 1 3 0 0');
  });

  test('runs out with its goods and its money at one instant', async () => {
    const mug = await shop.product('mug');
    await shop.receive(mug, 2);
    const order = await shop.place([priced(10, { productId: mug, quantity: 2 })], { ttl: 'PT1M' });
    await act(order, 'cancel', part('1', 1));
    const soon = await api.all(`/orders?expiresBefore=2099-01-01&customerAccountId=${shop.id('customer')}`);
    expect(soon.map(({ id }) => id)).toEqual([order.id]);
    clock.advance('PT1M');
    expect(await api.outcome('POST', `/orders/${order.id}/confirm`)).toBe('ORDER_NOT_OPEN');
    const [expired] = await api.all(`/orders?status=EXPIRED&customerAccountId=${shop.id('customer')}`);
    expect([expired.id, quantities(expired.lines[0])]).toEqual([order.id, '0 0 0 0 2']);
    expect([await stockOf(mug), (await api.get(`/holds/${order.holdId}`)).status]).toEqual([
      '2 0',
      'EXPIRED',
    ]);
  });

  test('prices a booking by its slot, and frees it on return', async () => {
    const room = await shop.product('room', { trackingStrategy: 'TEMPORAL' });
    await shop.receive(room, 2);
    await api.post('/calculators', { name: shop.id('night'), type: 'SIMPLE_FIXED', amount: money(80) });
    await api.post('/calculators', {
      name: shop.id('nights'),
      type: 'OVER_PERIOD',
      calculator: shop.id('night'),
      per: 'NIGHT',
    });
    await api.post('/components', { name: shop.id('stay'), calculator: shop.id('nights') });
    const lines = [{ productId: room, quantity: 2, slots: [night(1, 3)], component: shop.id('stay') }];
    const order = await shop.place(lines);
    expect([order.total.amount, order.lines[0].breakdown.amount.amount]).toEqual(['480.00', '240.00']);
    for (const verb of ['fulfil', 'cancel'])
      expect(await refusal(`/orders/${order.id}/${verb}`, part('1', 1))).toBe('INVALID_ORDER 1');
    await act(order, 'fulfil');
    expect(await refusal('/orders', shop.body(lines))).toBe('SLOT_NOT_AVAILABLE 1');
    expect(await refusal(`/orders/${order.id}/return`, part('1', 1))).toBe('INVALID_ORDER 1');
    await act(order, 'return');
    expect((await shop.place(lines)).status).toBe('OPEN');
  });

  test('counts parts in any unit that its product knows', async () => {
    const eggs = await shop.product('eggs', { units: { box: 6 } });
    await shop.receive(eggs, 30);
    const order = await shop.place([
      priced('0.5', { productId: eggs, quantity: { amount: 3, unit: 'box' } }),
    ]);
    expect((await act(order, 'fulfil', part('1', { amount: 1, unit: 'box' }))).lines).toMatchObject([
      { quantity: '6', net: money('3.00') },
    ]);
  });

  test('counts parts of a service in any unit of time that converts exactly', async () => {
    const order = await shop.place([priced(60, { quantity: { amount: 2, unit: 'h' } })]);
    const minutes = (amount: number) => part('1', { amount, unit: 'min' });
    expect((await act(order, 'fulfil', minutes(45))).lines).toMatchObject([
      { quantity: '0.75', net: money('45.00') },
    ]);
    expect(await refusal(`/orders/${order.id}/fulfil`, minutes(20))).toBe('UNIT_MISMATCH 1');
  });

  test('of the largest kind is cancelled in one commit, or fulfilled and returned in parts', async () => {
    const long = (name: string) => name + '😀'.repeat(110);
    const [productId, taxes] = [await shop.product(long('mug')), []];
    for (const rate of [1, 2, 3, 4]) taxes.push(await shop.tax(`t${rate}`, `${rate}.1234567891`));
    await shop.receive(productId, 1000);
    const lines = Array.from({ length: 200 }, (_, at) =>
      priced('1.23', { id: long(`${at}`), productId, taxes }),
    );
    const discounts = Array.from({ length: 20 }, () => ({ name: 'off', percent: 1 }));
    const first = await shop.place(lines, {
      id: long('first'),
      discounts,
      pricesIncludeTax: true,
      ttl: 'P1D',
    });
    const cancelled = await api.post(
      `/orders/${encodeURIComponent(first.id)}/cancel`,
      {},
      { 'idempotency-key': 'cancel' },
    );
    expect(cancelled.status).toBe('CANCELLED');
    const second = await shop.place(lines, { discounts });
    for (const verb of ['fulfil', 'return'])
      for (const from of [0, 100])
        await act(second, verb, { lines: lines.slice(from, from + 100).map(({ id }: Loose) => ({ id })) });
    expect(await shop.balances('customer', 'sales', 'vat')).toBe('0.00 0.00 0.00');
    const wordy = lines.map((line) => ({ ...line, description: 'x'.repeat(1500) }));
    expect(await refusal('/orders', shop.body(wordy))).toBe('TOO_LARGE');
  });

  test('is the same through the facade, and a preview shows its figures', async () => {
    const orders = book.app.get(OrdersFacade);
    const body: Loose = shop.body([priced('19.99', { quantity: 3, taxes: [await shop.tax('vat', 23)] })], {
      discounts: [{ name: 'Spring', percent: 15 }],
      metadata: { cart: shop.id('cart') },
    });
    const [preview, placed] = [
      (await orders.previewOrder(body)).orThrow(),
      (await orders.placeOrder(body)).orThrow(),
    ];
    expect(placed).toMatchObject(preview);
    expect(amounts(preview, 'discount', 'net', 'tax', 'total')).toBe('9.00 50.97 11.72 62.69');
    expect((await orders.listOrders({ metadata: { cart: shop.id('cart') } })).orThrow().items).toEqual([
      placed,
    ]);
  });
});
