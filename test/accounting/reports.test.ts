import { ManualClock } from '@daybook/kernel';
import fc from 'fast-check';
import { balances, credit, debit, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { step } from '../support/client';
import { eventually } from '../support/scratch';

test('a balance as of any instant is right on a long history, posted in any order', async () => {
  const { api } = await openBook();
  await openAccounts(api, { a: {}, b: {} });
  const start = Date.UTC(2023, 11, 31, 23, 59, 59, 900);
  // Crowds of every width, from a tenth of a second to years, so that each level of the tree splits.
  const offset = fc.constantFrom(150, 2e3, 1e5, 7e6, 2e8, 1e11).chain((width) => fc.noBias(fc.nat(width)));
  const times = fc.sample(offset, { seed: 1, numRuns: 2010 }).map((ms) => new Date(start + ms).toISOString());
  for (let from = 0; from < times.length; from += 335) {
    await api.post('/commands', {
      commands: times
        .slice(from, from + 335)
        .map((appliesAt) => step('Transfer', payment('a', 'b', 1, { appliesAt }))),
    });
    await balances(api, 'b');
  }
  const between = fc
    .sample(offset, { seed: 2, numRuns: 100 })
    .map((ms) => new Date(start + ms - 1).toISOString());
  for (const asOf of [...times.slice(0, 100), ...between, '2000-01-01T00:00:00.000Z']) {
    expect([asOf, (await api.get(`/accounts/b/balance?asOf=${asOf}`)).balance.amount]).toEqual([
      asOf,
      `${times.filter((time) => time <= asOf).length}.00`,
    ]);
  }
  expect((await api.get('/accounts/b')).entries.map(({ appliesAt }) => appliesAt)).toEqual(times.slice(-20));
});

test('knownAt shows a balance and an account as they were before later entries', async () => {
  const clock = new ManualClock('2024-03-01');
  const { api } = await openBook({ clock });
  await openAccounts(api, { a: {}, b: {} });
  for (const [amount, appliesAt] of [
    [1, '2024-01-01'],
    [20, '2024-02-01'],
    [300, '2023-01-01'],
  ]) {
    clock.advance('P1D');
    await api.post('/transfers', payment('a', 'b', amount, { appliesAt }));
  }
  const balance = async (query: string) => (await api.get(`/accounts/b/balance?${query}`)).balance.amount;
  expect([
    await balance('knownAt=2024-03-03'),
    await balance('knownAt=2024-03-03&asOf=2024-01-15'),
    await balance('knownAt=2020-01-01'),
  ]).toEqual(['21.00', '1.00', '0.00']);
  expect(await api.get('/accounts/b?knownAt=2024-03-02T12:00+01:00')).toMatchObject({
    balance: { amount: '1.00' },
    version: 2,
  });
  expect([
    await api.outcome('GET', '/accounts/b?knownAt=2020-01-01'),
    await api.outcome('GET', '/accounts/b?atPosition=999'),
  ]).toEqual(['NOT_FOUND', 'NOT_FOUND']);
});

test('lists filter, page, and name a transaction once however many entries it has on the account', async () => {
  const { api } = await openBook();
  await openAccounts(api, { a: {}, b: { type: 'REVENUE' }, c: {} });
  await api.post('/transactions', {
    id: 'split',
    type: 'sale',
    appliesAt: '2024-01-01',
    entries: [debit('a', 1), debit('a', 2), credit('b', 3)],
  });
  await api.post('/transfers', payment('b', 'c', 1, { id: 'other', appliesAt: '2024-01-02' }));
  await api.post('/transfers', payment('c', 'a', 1, { id: 'back', appliesAt: '2024-01-03' }));
  const ids = async (path: string) => (await api.all(`${path}&limit=1`)).map(({ id }) => id);
  expect(await ids('/transactions?accountId=a')).toEqual(['split', 'back']);
  expect(await ids('/transactions?accountId=a&type=sale')).toEqual(['split']);
  expect(await ids('/transactions?type=TRANSFER&newestFirst=true')).toEqual(['back', 'other']);
  expect(await ids('/entries?from=2024-01-02&to=2024-01-03')).toEqual(['other:1', 'other:2']);
  expect(await ids('/accounts?type=asset')).toEqual(['a', 'c']);
  const trial = await api.get('/trial-balance?limit=2');
  expect([trial.accounts.length, trial.totals[0].debits.amount]).toEqual([2, '2.00']);
  expect((await api.get(`/trial-balance?cursor=${trial.next}`)).accounts).toEqual([
    { id: 'c', name: 'c', type: 'ASSET', balance: { amount: '0.00', currency: 'PLN' } },
  ]);
});

test('the entries of a period are paged and summed, among settlements and backdated ones', async () => {
  const { api } = await openBook();
  await openAccounts(api, { owed: { openItems: true }, bank: {} });
  const bills = (count: number) => [...Array(count).fill(debit('owed', 1)), credit('bank', count)];
  const paid = (count: number) => [credit('owed', count, { allocate: 'FIFO' }), debit('bank', count)];
  for (const [appliesAt, entries] of [
    ['2024-02-10', bills(3)],
    ['2024-01-10', bills(4)],
    ['2024-02-11', paid(5)],
    ['2024-02-01', bills(1)],
    ['2024-03-01', paid(2)],
    ['2024-03-02', bills(600)],
    ['2024-02-05', bills(2)],
  ])
    await api.post('/transactions', { type: 'test', appliesAt, entries });
  const all = await api.all('/entries?limit=1000');
  for (const [from, to, limit] of [
    ['2024-02-01', '2024-03-01', 1],
    ['2024-02-01', '2024-03-01', 4],
    ['2024-02-11', '2025-01-01', 1000],
    ['2025-01-01', '2026-01-01', 1],
  ]) {
    const expected = all.filter(({ appliesAt }) => appliesAt >= from && appliesAt < to);
    const path = `/entries?from=${from}&to=${to}&limit=${limit}`;
    expect(await api.all(path)).toEqual(expected);
    expect(await api.all(`${path}&newestFirst=true`)).toEqual(expected.reverse());
  }
  expect((await api.get('/entries/totals?from=2024-02-02')).items).toMatchObject([
    { debits: { amount: '612.00' }, credits: { amount: '612.00' } },
  ]);
});

test("an entry inherits the transaction's metadata under its own, whatever the keys", async () => {
  const { api } = await openBook();
  await openAccounts(api, { memo: { type: 'OFF_BALANCE' } });
  const metadata = JSON.parse('{"__proto__": "p", "$a.b": 1, "note": "outer"}');
  const posted = await api.post('/transactions', {
    id: 't',
    type: 'x',
    metadata,
    entries: [debit('memo', 1, { metadata: { note: 'inner' } })],
  });
  expect(JSON.stringify(posted.entries[0].metadata)).toBe('{"__proto__":"p","$a.b":1,"note":"inner"}');
  expect(JSON.stringify(await api.get('/transactions/t'))).toBe(JSON.stringify(posted));
});

test('limits can be changed and cleared, and a balance past one may move back', async () => {
  const { api } = await openBook();
  await openAccounts(api, { a: { initialBalance: -50 }, b: { initialBalance: 50 } });
  const move = (from: string, to: string) => api.outcome('POST', '/transfers', payment(from, to, 1));
  await api.ok('PATCH', '/accounts/a', { minBalance: 0, expectedVersion: 2 });
  expect([await move('a', 'b'), await move('b', 'a')]).toEqual(['BALANCE_LIMIT_EXCEEDED', 'accepted']);
  await api.ok('PATCH', '/accounts/a', { minBalance: null, name: 'Free' });
  expect([await move('a', 'b'), await api.get('/accounts/a')]).toMatchObject([
    'accepted',
    { name: 'Free', minBalance: null, version: 6 },
  ]);
});

test('a transaction that settled 999 entries can be reversed', async () => {
  const { api } = await openBook();
  await openAccounts(api, { owed: { openItems: true }, bank: {} });
  await api.post('/transactions', {
    type: 'invoices',
    entries: [...Array(999).fill(credit('owed', 1)), debit('bank', 999)],
  });
  const { id } = await api.post('/transactions', {
    type: 'payment',
    entries: [debit('owed', 999, { allocate: 'FIFO' }), credit('bank', 999)],
  });
  await api.post(`/transactions/${id}/reverse`);
  expect((await api.get('/accounts/owed/aging')).buckets[0].amount.amount).toBe('999.00');
});

describe('a bonus wallet', () => {
  async function walletWithGrants(count: number) {
    const clock = new ManualClock('2024-01-01');
    const book = await openBook({ clock });
    await openAccounts(book.api, {
      bonus: { compensationAccountId: 'lapsed', minBalance: 0 },
      lapsed: {},
      shop: {},
    });
    const grants = Array(count).fill(credit('bonus', 2, { validity: { to: '2024-02-01' } }));
    await book.api.post('/transactions', { type: 'grant', entries: [...grants, debit('shop', 2 * count)] });
    return { ...book, clock };
  }
  const lapsedIs = (api, amount: string) =>
    eventually(async () => (await balances(api, 'lapsed'))[0] === amount);

  test('compensates what expired while the server was down, however much', async () => {
    const { data, close, clock, api: before } = await walletWithGrants(700);
    await before.post('/transfers', payment('bonus', 'shop', 3));
    await close();
    clock.set('2024-02-01');
    const { api } = await openBook({ data, clock });
    await lapsedIs(api, '1397.00');
    expect(await balances(api, 'bonus')).toEqual(['0.00']);
  });

  test('cannot spend what has expired, and lets it lapse again when a refund reopens it', async () => {
    const { api, clock } = await walletWithGrants(2);
    await api.post('/transfers', payment('bonus', 'shop', 3, { id: 'spent' }));
    clock.set('2024-02-01');
    expect(await api.outcome('POST', '/transfers', payment('bonus', 'shop', 1))).toBe(
      'BALANCE_LIMIT_EXCEEDED',
    );
    await api.post('/transactions/spent/reverse');
    await lapsedIs(api, '4.00');
    expect(await balances(api, 'bonus')).toEqual(['0.00']);
  });
});
