import { EventStore } from '@daybook/event-store';
import { openAccounts } from '../support/accounts';
import { openBook } from '../support/book';
import { money, step } from '../support/client';
import { amountsOf, commandsFor, define, fixed, percent, ranged, stepped, valueOf } from './fixtures';

const SHOP = {
  low: fixed(5, 'UNIT'),
  high: fixed(6, 'UNIT'),
  tiers: ranged('quantity', [
    ['0.0', 10, 'high'],
    [10, null, 'low'],
  ]),
  vat: percent(23),
  goods: {
    calculator: 'tiers',
    parameterMappings: { pieces: 'quantity' },
    applicability: { field: 'tier', in: ['A', 'B'] },
  },
  order: { children: ['goods', 'vat'], dependencies: { vat: valueOf('baseAmount', 'goods') } },
};
const ORDER = { parameters: { pieces: 10, tier: 'A' } };

test('a cached price asks the log only where it ends', async () => {
  const { api, app } = await openBook();
  await define(api, SHOP);
  const log = app.get(EventStore);
  const [readEvents, loadSnapshot, append] = (['readEvents', 'loadSnapshot', 'append'] as const).map(
    (method) => jest.spyOn(log, method),
  );
  expect((await api.post('/components/order/calculate', ORDER)).amount).toEqual(money('61.50'));
  expect((await api.post('/calculators/tiers/calculate', { parameters: { quantity: 1 } })).price).toEqual(
    money('6.00'),
  );
  expect(readEvents).not.toHaveBeenCalled();
  expect(loadSnapshot).not.toHaveBeenCalled();
  expect(append.mock.calls).toEqual([
    [6, []],
    [6, []],
  ]);
});

test('a price reflects at once what another server has changed', async () => {
  const first = await openBook();
  const second = await openBook({ data: first.data });
  await define(first.api, SHOP);
  for (let rate = 1; rate <= 5; rate++) {
    await define(first.api, { [`rate${rate}`]: percent(rate * 2), vat: { calculator: `rate${rate}` } });
    expect(amountsOf(await second.api.post('/components/order/calculate', ORDER)).vat).toBe(`${rate}.00`);
  }
});

test('a refused batch leaves no trace of what it defined', async () => {
  const { api } = await openBook();
  const definitions = (amount: number) => ({
    part: fixed(amount),
    whole: ranged('x', [[null, null, 'part']]),
  });
  const commands = [...commandsFor(definitions(1)), step('CreateQuote', { component: 'nothing' })];
  expect(await api.outcome('POST', '/commands', { commands })).toBe('NOT_FOUND');
  await define(api, definitions(2));
  expect((await api.post('/calculators/whole/calculate', { parameters: { x: 0 } })).price).toEqual(
    money('2.00'),
  );
});

test('views show definitions in their plain form, and what a caller may give', async () => {
  const { api } = await openBook();
  const { results } = await define(api, { ...SHOP, steps: stepped(1, '2.50', 1, { stepBoundary: 'upper' }) });
  const listed = await api.all('/calculators?limit=2');
  expect(listed).toEqual(results.map(({ value }) => value).filter(({ type }) => type));
  expect(await api.all('/calculators?type=step_function')).toMatchObject([
    { stepSize: '2.5', stepBoundary: 'INCLUSIVE' },
  ]);
  expect(await api.get('/calculators/tiers')).toMatchObject({
    interpretation: 'UNIT',
    rangeType: 'NUMERIC',
    timeZone: 'UTC',
    ranges: [
      { from: '0', to: '10', calculator: 'high' },
      { from: '10', to: null, calculator: 'low' },
    ],
  });
  const order = await api.get('/components/order');
  expect(order).toEqual({
    name: 'order',
    versionCount: 1,
    versionInForce: 1,
    parameters: [
      { name: 'pieces', kind: 'DECIMAL', values: [] },
      { name: 'tier', kind: 'TEXT', values: ['A', 'B'] },
    ],
    versions: [
      {
        version: 1,
        definedAt: expect.any(String),
        validity: { from: null, to: null },
        applicability: null,
        calculator: null,
        parameterMappings: null,
        ...SHOP.order,
      },
    ],
  });
  expect(await api.all('/components?limit=1')).toMatchObject([{ name: 'goods' }, order]);
  for (const path of ['/calculators/order', '/components/vat', '/components/vat/versions', '/quotes/order'])
    expect(await api.outcome('GET', path)).toBe('NOT_FOUND');
});

test('a long history comes back from a snapshot, and can be paged', async () => {
  const { api, data, close } = await openBook();
  const day = (n: number) => new Date(Date.UTC(2020, 0, n)).toISOString();
  await define(api, { rate: fixed(1), other: fixed(2) });
  const versions = Array.from({ length: 600 }, (_, i) => ({
    name: 'rate',
    calculator: i % 2 ? 'rate' : 'other',
    validity: { from: day(i + 1) },
  }));
  await api.post('/commands', { commands: versions.map((body) => step('DefineComponent', body)) });
  await close();

  const again = await openBook({ data });
  expect(await again.app.get(EventStore).loadSnapshot('catalogue-rate')).toMatchObject({ position: 602 });
  expect(await again.api.post('/components/rate/calculate', { at: day(300) })).toMatchObject({
    version: 300,
    amount: money('1.00'),
  });
  expect(await again.api.post('/components', { name: 'rate', calculator: 'rate' })).toEqual({
    name: 'rate',
    version: 601,
  });
  const paged = await again.api.all('/components/rate/versions?limit=250');
  expect(paged).toHaveLength(601);
  expect(await again.api.get(`/components/rate?at=${day(7)}`)).toMatchObject({
    versionInForce: 7,
    versions: paged,
  });
  expect((await again.api.all('/components'))[0]).toMatchObject({
    versionCount: 601,
    versions: paged.slice(-100),
  });
});

test.each(['__proto__', 'constructor', 'valueOf', '$x.y', 'A/B 7', 'Żółw'])(
  '%s is a name like any other',
  async (odd) => {
    const { api } = await openBook();
    await openAccounts(api, { buyer: {}, sales: {}, tax: {} });
    await define(api, { [odd]: percent(50), base: fixed(10) });
    await define(api, {
      [odd]: { calculator: odd, parameterMappings: { [odd]: 'baseAmount' } },
      root: { children: ['base', odd], dependencies: { [odd]: valueOf(odd, 'base') } },
    });
    const path = encodeURIComponent(odd);
    expect(await api.outcome('POST', `/components/${path}/calculate`, {})).toBe('MISSING_PARAMETER');
    const quote = await api.post('/quotes', { id: odd, component: 'root', parameters: { [odd]: 1 } });
    const { id, entries } = await api.post(`/quotes/${path}/post`, {
      debitAccountId: 'buyer',
      creditAccountId: 'sales',
      componentAccounts: { [odd]: 'tax' },
    });
    expect(entries[2]).toMatchObject({ accountId: 'tax', amount: money('5.00') });
    expect(JSON.stringify(await api.get(`/quotes/${path}`))).toBe(
      JSON.stringify({ ...quote, transactionId: id }),
    );
    expect(Object.keys((await api.get(`/components/${path}`)).versions[0].parameterMappings)).toEqual([odd]);
  },
);

test('OpenAPI says which calculator types a field belongs to', async () => {
  const { api } = await openBook();
  const { schemas } = (await api.transport('GET', '/openapi.json', undefined, {})).body.components;
  expect(schemas.AddCalculatorRequest.properties.startPrice.description).toMatch(
    /DAILY_INCREMENT.*CONTINUOUS_LINEAR_TIME/,
  );
  expect(schemas.CalculatorView.oneOf).toHaveLength(9);
});
