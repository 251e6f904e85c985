import { payment } from '../support/accounts';
import { money } from '../support/client';
import { act, api, night, part, refusal, reopenShop, shop } from './counter';
import { priced } from './shop';

describe('refusals', () => {
  test('of an order that is malformed', async () => {
    const coins = (step: string) => ({ step, accountId: shop.id('losses') });
    const cases: [string, object[], object?][] = [
      ['lines', [priced(1, { id: '2' }), priced(1)]],
      ['lines', Array(201).fill(priced(1))],
      ['lines[0].taxes', [priced(1, { taxes: ['a', 'a'] })]],
      ['lines[0].taxes', [priced(1, { taxes: [...'abcde'] })]],
      ['lines[0].unitPrice', [{}]],
      ['lines[0].unitPrice', [priced(1, { component: 'x' })]],
      ['lines[0].parameters', [priced(1, { parameters: {} })]],
      ['lines[0].quantity', [priced(1, { quantity: 0 })]],
      ['lines[0].location', [priced(1, { location: 'x' })]],
      ['lines[0].slots', [{ component: 'x', productId: 'x', slots: [night(1), night(3)] }]],
      ['discounts[0].percent', [priced(1)], { discounts: [{ name: 'x', percent: 101 }] }],
      ['discounts[0].amount', [priced(1)], { discounts: [{ name: 'x' }] }],
      ['discounts[0].amount', [priced(1)], { discounts: [{ name: 'x', amount: money(-1) }] }],
      ['discounts[0].amount', [priced(1)], { discounts: [{ name: 'x', amount: money(1), percent: 1 }] }],
      ['discounts[0].lines', [priced(1)], { discounts: [{ name: 'x', percent: 1, lines: ['1', '1'] }] }],
      ['discounts', [priced(1)], { discounts: Array(21).fill({ name: 'x', percent: 1 }) }],
      ['appliesAt', [priced(1)], { appliesAt: '2026-01-01' }],
      ['cashRounding', [priced(1)], { cashRounding: coins('1') }],
      ['cashRounding', [priced(1)], { cashRounding: coins('1'), fulfil: true, wait: true }],
      ['cashRounding.step', [priced(1)], { cashRounding: coins('0.005'), fulfil: true }],
      ['cashRounding.step', [priced(1)], { cashRounding: coins('0'), fulfil: true }],
    ];
    for (const [field, lines, fields] of cases)
      expect((await api.call('POST', '/orders', shop.body(lines, fields))).body).toMatchObject({
        code: 'VALIDATION_FAILED',
        errors: [{ field }],
      });
  });

  test('of an order that cannot be had', async () => {
    await reopenShop({
      customer: { minBalance: -100 },
      memo: { type: 'OFF_BALANCE' },
      euros: { currency: 'EUR' },
    });
    const mug = await shop.product('mug', {}, 'FIFO');
    await shop.receive(mug, 1, 1);
    const [later, foreign] = [
      await shop.tax('later', 5, 'vat', { validity: { from: '2030-01-01' } }),
      await shop.tax('foreign', 5, 'euros'),
    ];
    const taken = await shop.place([priced(0)]);
    const second = (line: object) => [priced(1, { productId: mug }), line];
    const cases: [string, object[], object?][] = [
      ['INSUFFICIENT_QUANTITY 2', second(priced(1, { productId: mug }))],
      ['BALANCE_LIMIT_EXCEEDED', second(priced(100))],
      ['INVALID_ORDER 2', second(priced(-1))],
      ['INVALID_ORDER 2', second(priced(1, { salesAccountId: shop.id('memo') }))],
      ['INVALID_ORDER', [priced(1)], { customerAccountId: shop.id('memo') }],
      ['CONTROLLED', [priced(1)], { salesAccountId: shop.id('stock') }],
      ['CURRENCY_MISMATCH 2', second({ unitPrice: money(1, 'EUR') })],
      ['CURRENCY_MISMATCH 2', second(priced(1, { taxes: [foreign] }))],
      ['CURRENCY_MISMATCH', [priced(1)], { discounts: [{ name: 'x', amount: money(1, 'EUR') }] }],
      ['INVALID_AMOUNT', [priced(1)], { discounts: [{ name: 'x', amount: money('0.001') }] }],
      ['INVALID_AMOUNT', [priced('9'.repeat(24), { quantity: 2 })]],
      ['UNIT_MISMATCH 1', [priced(1, { productId: mug, quantity: { amount: 1, unit: 'kg' } })]],
      ['NO_VALID_VERSION 2', second(priced(1, { taxes: [later] }))],
      ['NOT_FOUND 2', second(priced(1, { taxes: ['none'] }))],
      ['NOT_FOUND 2', second({ component: 'none' })],
      ['NOT_FOUND 2', second(priced(1, { productId: 'none' }))],
      ['NOT_FOUND 7', [priced(1)], { discounts: [{ name: 'x', percent: 1, lines: ['7'] }] }],
      ['NOT_FOUND', [priced(1)], { salesAccountId: 'none' }],
      ['ALREADY_EXISTS', [priced(1)], { id: taken.id }],
      ['INVALID_MOVEMENT', [priced(1)], { fulfil: true, appliesAt: '2030-01-01' }],
    ];
    for (const [expected, lines, fields] of cases)
      expect(await refusal('/orders', shop.body(lines, fields))).toBe(expected);
    expect(await refusal('/taxes', { name: 'x', rate: 1, accountId: shop.id('stock') })).toBe('CONTROLLED');
    expect(await refusal('/taxes', { name: 'x', rate: 1, accountId: 'none' })).toBe('NOT_FOUND');
    expect(await refusal('/taxes', { name: 'x', rate: -1, accountId: shop.id('vat') })).toBe(
      'VALIDATION_FAILED',
    );
  });

  test.each([
    ['/orders/none', 'NOT_FOUND'],
    ['/invoices/0', 'NOT_FOUND'],
    ['/taxes/none', 'NOT_FOUND'],
    ['/taxes/none/versions', 'NOT_FOUND'],
    ['/reports/taxes', 'VALIDATION_FAILED'],
    ['/orders?expiresBefore=2030-01-01&metadata.cart=1', 'VALIDATION_FAILED'],
  ])('of the query %s', async (path, code) => {
    expect(await api.outcome('GET', path)).toBe(code);
  });

  test('of its later steps', async () => {
    const order = await shop.place([priced(5, { quantity: 3 })]);
    const on = (verb: string, body = {}) => refusal(`/orders/${order.id}/${verb}`, body);
    expect(await on('return')).toBe('INSUFFICIENT_QUANTITY');
    for (const verb of ['fulfil', 'cancel', 'return']) {
      expect(await on(verb, part('1', 4))).toBe('INSUFFICIENT_QUANTITY 1');
      expect(await on(verb, part('1', 0))).toBe('INSUFFICIENT_QUANTITY 1');
      expect(await on(verb, part('2'))).toBe('NOT_FOUND 2');
      expect(await on(verb, { lines: [{ id: '1' }, { id: '1' }] })).toBe('VALIDATION_FAILED');
      expect(await refusal(`/orders/none/${verb}`)).toBe('NOT_FOUND');
    }
    await act(order, 'fulfil', { ...part('1', 1), appliesAt: '2026-01-10' });
    await act(order, 'fulfil', { appliesAt: '2026-02-10' });
    for (const verb of ['confirm', 'fulfil', 'cancel']) expect(await on(verb)).toBe('ORDER_NOT_OPEN');
    expect(await on('return', { ...part('1', 1), appliesAt: '2026-01-20' })).toBe('INVALID_MOVEMENT 1');
    expect(await on('return', part('1', 1, { instanceId: 'none' }))).toBe('NOT_FOUND 1');
    await act(order, 'return', part('1', 2));
    await api.post('/periods/close', { until: '2026-02-01' });
    expect(await on('return', { appliesAt: '2026-01-20' })).toBe('PERIOD_CLOSED');
    await api.post('/periods/reopen', { reason: 'A late return' });
    expect((await act(order, 'return', { appliesAt: '2026-01-20' })).total.amount).toBe('5.00');
  });

  test("of others who reach for an order's lock, hold, transaction or accounts", async () => {
    const [mug, tea] = [await shop.product('mug'), await shop.product('tea')];
    await shop.receive(mug, 2);
    const order = await shop.place([priced(5, { productId: mug, quantity: 2 })], { id: shop.id('order') });
    const costing = {
      method: 'FIFO',
      stockAccountId: shop.id('stock'),
      costOfGoodsAccountId: shop.id('cogs'),
      adjustmentAccountId: shop.id('losses'),
    };
    const free = await shop.place([priced(0)], { customerAccountId: shop.id('stock') });
    expect(await refusal(`/inventory/${tea}/costing`, costing)).toBe('INVALID_COSTING');
    await act(free, 'cancel');
    await api.post(`/inventory/${tea}/costing`, costing);

    const { transactionId } = await act(order, 'fulfil', part('1', 1));
    const lock = `/locks/${order.lines[0].lockId}`;
    for (const verb of ['release', 'fulfil', 'return'])
      expect(await refusal(`${lock}/${verb}`, { owner: order.id })).toBe('CONTROLLED');
    expect(await refusal(`${lock}/extend`, { owner: order.id, ttl: 'PT1M' })).toBe('CONTROLLED');
    expect(await refusal(`/holds/${order.holdId}/capture`, { to: shop.id('sales') })).toBe('CONTROLLED');
    expect(await refusal(`/holds/${order.holdId}/release`)).toBe('CONTROLLED');
    expect(await refusal(`/holds/${order.holdId}/extend`, { ttl: 'PT1M' })).toBe('CONTROLLED');
    expect(await refusal(`/transactions/${transactionId}/reverse`)).toBe('CONTROLLED');
    await api.post('/transfers', payment(shop.id('supplier'), shop.id('customer'), 5));
  });
});
