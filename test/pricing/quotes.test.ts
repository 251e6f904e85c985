import { ManualClock, Money } from '@daybook/kernel';
import { CommandGateway } from '@daybook/engine';
import { PricingFacade } from '@daybook/pricing';
import { balances, openAccounts } from '../support/accounts';
import { type Book, openBook } from '../support/book';
import { money } from '../support/client';
import { define, fixed, percent, valueOf } from './fixtures';

const clock = new ManualClock('2024-05-01');
const ACCOUNTS = { debitAccountId: 'buyer', creditAccountId: 'sales' };
let api: Book['api'];
let app: Book['app'];

const quote = (id: string, component: string, fields = {}) =>
  api.post('/quotes', { id, component, parameters: { quantity: 2 }, ...fields });
const post = (id: string, fields = {}) =>
  api.outcome('POST', `/quotes/${id}/post`, { ...ACCOUNTS, ...fields });
async function entriesOf(component: string, componentAccounts = {}) {
  const { id } = await api.post('/quotes', { component, parameters: { quantity: 2 } });
  const { entries } = await api.post(`/quotes/${id}/post`, { ...ACCOUNTS, componentAccounts });
  return entries.map(
    ({ accountId, amount, metadata }) => `${accountId} ${amount.amount} ${metadata.component ?? 'total'}`,
  );
}

beforeAll(async () => {
  ({ api, app } = await openBook({ clock }));
  await openAccounts(api, {
    buyer: {},
    sales: {},
    tax: {},
    goods: {},
    promos: {},
    poor: { minBalance: 0 },
    euros: { currency: 'EUR' },
    own: {},
  });
  await define(api, {
    each: fixed(100, 'UNIT'),
    rebate: fixed(-200),
    free: fixed(0),
    vat: percent(23),
    discount: percent(-10),
    net: {
      children: ['each', 'discount', 'free'],
      dependencies: { discount: valueOf('baseAmount', 'each') },
    },
    gross: { children: ['net', 'vat'], dependencies: { vat: valueOf('baseAmount', 'net') } },
    even: { children: ['each', 'rebate'] },
    payout: { calculator: 'rebate' },
    gift: { children: ['free'] },
    unpriced: { calculator: 'vat', applicability: { any: [] } },
  });
});

test('each leaf goes to its own account or its nearest named ancestor’s, and a zero is left out', async () => {
  expect(await entriesOf('gross', { net: 'goods', discount: 'promos', absent: 'tax' })).toEqual([
    'buyer -221.40 total',
    'goods 200.00 each',
    'promos -20.00 discount',
    'sales 41.40 vat',
  ]);
  expect(await entriesOf('even', { even: 'goods' })).toEqual(['goods 200.00 each', 'goods -200.00 rebate']);
  expect(await entriesOf('payout')).toEqual(['buyer 200.00 total', 'sales -200.00 payout']);
});

test('a quote keeps its amounts, and is posted once', async () => {
  await define(api, { changing: { calculator: 'each' } });
  const created = await quote('kept', 'changing', { ttl: 'PT1H', at: '2020-01-01', metadata: { order: 7 } });
  expect(created).toEqual({
    id: 'kept',
    component: 'changing',
    parameters: { quantity: 2 },
    at: '2020-01-01T00:00:00.000Z',
    createdAt: '2024-05-01T00:00:00.000Z',
    expiresAt: '2024-05-01T01:00:00.000Z',
    total: money('200.00'),
    breakdown: { name: 'changing', version: 1, applicable: true, amount: money('200.00'), children: [] },
    metadata: { order: 7 },
    transactionId: null,
  });
  await define(api, { changing: { calculator: 'free' } });
  const attempts = await Promise.all(
    [1, 2, 3].map((n) => post('kept', { creditAccountId: 'own', transactionId: `t${n}` })),
  );
  expect(attempts.toSorted()).toEqual(['QUOTE_ALREADY_POSTED', 'QUOTE_ALREADY_POSTED', 'accepted']);
  const transactionId = `t${attempts.indexOf('accepted') + 1}`;
  expect(await api.get('/quotes/kept')).toEqual({ ...created, transactionId });
  expect(await api.get(`/transactions/${transactionId}`)).toMatchObject({
    type: 'QUOTE',
    metadata: { quoteId: 'kept' },
  });
  expect(await balances(api, 'own')).toEqual(['200.00']);
  expect(await api.outcome('POST', '/quotes', { id: 'kept', component: 'gift' })).toBe('ALREADY_EXISTS');
});

test('a quote expires at the instant that its ttl ends', async () => {
  await Promise.all(['early', 'late'].map((id) => quote(id, 'gross', { ttl: 'PT1S' })));
  clock.advance('PT0.999S');
  expect(await post('early')).toBe('accepted');
  clock.advance('PT0.001S');
  expect([await post('early'), await post('late')]).toEqual(['QUOTE_ALREADY_POSTED', 'QUOTE_EXPIRED']);
});

test('INVALID_AMOUNT where there is nothing to post, or more than the ledger takes', async () => {
  await quote('zero', 'gift');
  expect((await quote('null', 'unpriced')).total).toBeNull();
  expect([await post('zero'), await post('null')]).toEqual(['INVALID_AMOUNT', 'INVALID_AMOUNT']);
  const vast = { component: 'gross', parameters: { quantity: `1${'0'.repeat(23)}` } };
  expect(await api.outcome('POST', '/quotes', vast)).toBe('INVALID_AMOUNT');
});

test('a posting that the ledger refuses leaves the quote open', async () => {
  await quote('open', 'gross');
  expect(await post('missing')).toBe('NOT_FOUND');
  expect(await post('open', { componentAccounts: { free: 'nobody' } })).toBe('NOT_FOUND');
  expect(await post('open', { debitAccountId: 'poor' })).toBe('BALANCE_LIMIT_EXCEEDED');
  expect(await post('open', { creditAccountId: 'euros' })).toBe('CURRENCY_MISMATCH');
  expect(await post('open', { componentAccounts: { vta: 'tax' }, strict: true })).toBe('INVALID_PARAMETER');
  expect(await post('open', { componentAccounts: { vat: 'tax', free: 'tax' }, strict: true })).toBe(
    'accepted',
  );
});

test('a posting takes a date and metadata, and keeps the id of its quote', async () => {
  await quote('dated', 'gross');
  const fields = { ...ACCOUNTS, appliesAt: '2024-04-30', metadata: { till: 3, quoteId: 'other' } };
  expect(await api.post('/quotes/dated/post', fields)).toMatchObject({
    appliesAt: '2024-04-30T00:00:00.000Z',
    metadata: { till: 3, quoteId: 'dated' },
  });
});

test.each([
  ['short', 'x', 1000],
  ['long', '€'.repeat(120), 2],
])('the widest quote, with %s names, is posted and reversed', async (id, name, entries) => {
  await define(api, { [name]: fixed(1), [id]: { children: Array(999).fill(name) } });
  await openAccounts(api, { [name]: {} });
  await quote(id, id);
  const posted = await api.post(`/quotes/${id}/post`, { ...ACCOUNTS, creditAccountId: name });
  expect([posted.entries.length, posted.entries[0].amount]).toEqual([entries, money('-999.00')]);
  expect(await api.outcome('POST', `/transactions/${posted.id}/reverse`, {})).toBe('accepted');
});

test('lines that could be reversed but not stored one by one are merged too', async () => {
  const name = '😀'.repeat(64);
  await define(api, { [name]: fixed(1), wordy: { children: Array(999).fill(name) } });
  await quote('wordy', 'wordy');
  const { entries } = await api.post('/quotes/wordy/post', { ...ACCOUNTS, transactionId: 't'.repeat(128) });
  expect(entries.map(({ amount }) => amount.amount)).toEqual(['-999.00', '999.00']);
});

test('posting needs the accounting scope too, and pricing only the right to read', async () => {
  const pricing = app.get(PricingFacade);
  const parameters = { quantity: 1, deposit: Money.of(5, 'PLN'), day: new Date(0) };
  const created = (
    await pricing.createQuote({ component: 'gross', parameters }, { scopes: ['pricing:write'] })
  ).orThrow();
  expect(created.parameters).toEqual({
    quantity: 1,
    deposit: money('5.00'),
    day: '1970-01-01T00:00:00.000Z',
  });
  const body = { quoteId: created.id, ...ACCOUNTS };
  const forbidden = { error: { code: 'FORBIDDEN' } };
  expect(await pricing.postQuote(body, { scopes: ['pricing:write'] })).toMatchObject(forbidden);
  expect(
    await app
      .get(CommandGateway)
      .batch({ commands: [{ command: 'PostQuote', body }] }, { scopes: ['accounting:write'] }),
  ).toMatchObject(forbidden);
  expect((await pricing.postQuote(body, { scopes: ['pricing:write', 'accounting:write'] })).ok).toBe(true);
  expect(
    (await pricing.calculateBreakdown({ name: 'gross', parameters }, { scopes: ['pricing:read'] })).orThrow(),
  ).toEqual(created.breakdown);
});

test('quotes are listed by component and metadata, in either order', async () => {
  await define(api, { listed: { calculator: 'each' } });
  for (const id of ['c', 'a', 'b']) await quote(id, 'listed', { metadata: { late: id !== 'c' } });
  const ids = async (query: string) =>
    (await api.all(`/quotes?component=listed&limit=2${query}`)).map(({ id }) => id);
  expect([await ids(''), await ids('&newestFirst=true')]).toEqual([
    ['c', 'a', 'b'],
    ['b', 'a', 'c'],
  ]);
  expect(await ids('&metadata.late=true&newestFirst=true')).toEqual(['b', 'a']);
});
