import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Decimal, ManualClock } from '@daybook/kernel';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { credit, debit, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { money, step } from '../support/client';
import { scratchFolder } from '../support/scratch';

const linesOf = ({ lines }) => lines.map(({ name, amount }) => [name, amount.amount]);
const idsOf = ({ items }) => items.map(({ id }) => id);

async function smallBook() {
  const clock = new ManualClock('2024-06-01');
  const { api, ...book } = await openBook({ clock });
  await openAccounts(api, {
    bank: { metadata: { branch: 'north' } },
    idle: { type: 'REVENUE', group: 'Shops' },
    fees: { type: 'REVENUE', name: 'Żółte 5% fees' },
    web: { type: 'REVENUE', group: 'Shops' },
    rent: { type: 'EXPENSE' },
    memo: { type: 'OFF_BALANCE' },
  });
  const metadata = { project: 'x' };
  await api.post('/transfers', payment('bank', 'web', 100, { id: 'a', appliesAt: '2024-03-01', metadata }));
  await api.post('/transactions', {
    ...{ id: 'b', type: 'test', appliesAt: '2024-04-01', metadata },
    entries: [debit('rent', 30), credit('fees', 30, { metadata: { project: 'y' } }), credit('memo', 7)],
  });
  clock.set('2024-06-02');
  await api.post('/transfers', payment('bank', 'web', 5, { id: 'late', appliesAt: '2024-03-15' }));
  await api.post('/transfers', payment('bank', 'web', 1000, { id: 'future', appliesAt: '2030-01-01' }));
  return { api, clock, ...book };
}

test('statements cut by date, by what was known and by metadata', async () => {
  const { api } = await smallBook();
  const income = (query = '') => api.get(`/reports/income-statement?currency=PLN&${query}`);
  expect(linesOf((await income()).revenue)).toEqual([
    ['Shops', '105.00'],
    ['Żółte 5% fees', '30.00'],
  ]);
  for (const [query, revenue, profit] of [
    ['from=2024-03-01&to=2024-04-01', '105.00', '105.00'],
    ['from=2024-03-01T00:00:00.001Z', '35.00', '5.00'],
    ['from=0000-01-01&to=2031-01-01', '1135.00', '1105.00'],
    ['to=0000-01-01', '0.00', '0.00'],
    ['from=2024-05-01&to=2024-01-01', '0.00', '0.00'],
    ['knownAt=2024-06-01', '130.00', '100.00'],
    ['metadata.project=x', '100.00', '70.00'],
    ['metadata.project=x&from=2024-04-01', '0.00', '-30.00'],
    ['metadata.project=x&knownAt=2024-01-01', '0.00', '0.00'],
  ]) {
    const statement = await income(query);
    expect([query, statement.revenue.total.amount, statement.profit.amount]).toEqual([
      query,
      revenue,
      profit,
    ]);
  }
  await api.ok('PATCH', '/accounts/web', { group: null });
  expect(linesOf((await income()).revenue)).toEqual([
    ['Żółte 5% fees', '30.00'],
    ['web', '105.00'],
  ]);
  expect(await api.get('/reports/balance-sheet?currency=PLN&knownAt=2024-06-01')).toMatchObject({
    assets: { lines: [{ accountId: 'bank', amount: money('100.00') }] },
    earnings: money('100.00'),
  });
  expect((await api.get('/trial-balance?knownAt=2024-06-01')).totals).toEqual([
    { currency: 'PLN', debits: money('130.00'), credits: money('130.00') },
  ]);
});

test('accounts, transactions and entries are found and summed', async () => {
  const { api } = await smallBook();
  await api.ok('PATCH', '/accounts/bank', { metadata: { branch: 'south' } });
  for (const [path, ids] of Object.entries({
    '/accounts?metadata.branch=north': [],
    '/accounts?metadata.branch=south': ['bank'],
    [`/accounts?q=${encodeURIComponent('żÓŁTE 5%')}`]: ['fees'],
    '/accounts?group=Shops&newestFirst=true': ['web', 'idle'],
    '/transactions?metadata.project=x&newestFirst=true': ['b', 'a'],
    '/transactions?metadata.project=x&accountId=fees': ['b'],
    '/transactions?metadata.project=y': [],
    '/transactions?from=2024-03-15&to=2030-01-01': ['b', 'late'],
    '/transactions?accountId=web&to=2024-03-15': ['a'],
    '/entries?metadata.project=x&from=2024-04-01': ['b:1', 'b:3'],
  }))
    expect([path, idsOf(await api.get(path))]).toEqual([path, ids]);
  for (const [query, ...sums] of [
    ['accountId=web', '0.00', '1105.00', '1105.00'],
    ['accountId=bank&to=2025-01-01', '105.00', '0.00', '-105.00'],
    ['metadata.project=x', '130.00', '107.00', '-23.00'],
  ]) {
    const [{ debits, credits, balance }] = (await api.get(`/entries/totals?${query}`)).items;
    expect([query, debits.amount, credits.amount, balance.amount]).toEqual([query, ...sums]);
  }
});

test('a hold shows in past views, and its end is recorded after a restart', async () => {
  const { api, clock, close, data } = await smallBook();
  await api.post('/holds', {
    id: 'h',
    accountId: 'web',
    amount: money(9),
    ttl: 'PT1H',
    metadata: { card: 1 },
  });
  const position = await api.head();
  await close();
  clock.set('2024-06-03');
  const { api: again } = await openBook({ clock, data });
  const held = async (query: string) => (await again.get(`/accounts/web?${query}`)).held.amount;
  expect(
    await Promise.all(
      [
        'consistency=eventual',
        `atPosition=${position}`,
        'knownAt=2024-06-02T00:59Z',
        'knownAt=2024-06-02T01:00Z',
      ].map(held),
    ),
  ).toEqual(['0.00', '9.00', '9.00', '0.00']);
  expect(idsOf(await again.get('/holds?metadata.card=1&status=EXPIRED'))).toEqual(['h']);
  while ((await again.head()) === position) await new Promise((resolve) => setTimeout(resolve, 50));
  expect((await again.get(`/events?after=${position}`)).items).toMatchObject([{ type: 'HoldExpired' }]);
});

test('past 1,000 lines the smallest are summed', async () => {
  const { api } = await openBook();
  await openAccounts(api, { bank: {} });
  for (const first of [1, 502]) {
    const accounts = Array.from({ length: 501 }, (_, at) => ({
      name: `${first + at}`,
      type: 'LIABILITY',
      currency: 'PLN',
      initialBalance: first + at,
    }));
    const initialBalance = -accounts.reduce((sum, account) => sum + account.initialBalance, 0);
    await api.post('/accounts/bulk', {
      accounts: [...accounts, { name: 'Cash', type: 'ASSET', currency: 'PLN', initialBalance }],
    });
  }
  const lines = linesOf((await api.get('/reports/balance-sheet?currency=PLN')).liabilities);
  expect([lines.length, lines[0], lines[999]]).toEqual([1000, ['4', '4.00'], [null, '6.00']]);
});

const canSkip = spawnSync('hledger', ['--version']).status !== 0 && process.env.CI !== 'true';

(canSkip ? test.skip : test)(
  `hledger gives the same statements for a random book${canSkip ? ' (skipped: hledger is not installed)' : ''}`,
  async () => {
    const { api } = await openBook();
    const kinds = {
      ASSET: 'assets',
      LIABILITY: 'liabilities',
      EQUITY: 'equity',
      REVENUE: 'revenues',
      EXPENSE: 'expenses',
    };
    const accounts = Object.entries(kinds).flatMap(([type, kind]) =>
      ['a', 'b', 'c'].map((name) => ({
        id: `${kind}:${name}`,
        type,
        group: name === 'a' ? undefined : `${kind}:both`,
      })),
    );
    await openAccounts(api, Object.fromEntries(accounts.map((account) => [account.id, account])));
    const account = fc.constantFrom(...accounts);
    const transfers = fc
      .sample(fc.noBias(fc.tuple(account, account, fc.integer({ min: 1, max: 1e7 }), fc.nat(500))), {
        seed: 1,
        numRuns: 1200,
      })
      .map(([from, to, cents, day]) => ({
        from,
        to,
        amount: new Decimal(cents).dividedBy(100).toFixed(2),
        date: new Date(Date.UTC(2022, 0, 1 + day)).toISOString().slice(0, 10),
      }));
    for (let start = 0; start < transfers.length; start += 400) {
      const commands = transfers
        .slice(start, start + 400)
        .map(({ from, to, amount, date }) =>
          step('Transfer', payment(from.id, to.id, amount, { appliesAt: date })),
        );
      await api.post('/commands', { commands });
    }
    // Written from the requests, so that nothing of Daybook's stands between them and hledger.
    const journal = join(scratchFolder(), 'book.journal');
    const postings = transfers.map(
      ({ from, to, amount, date }) =>
        `${date}\n  ${from.group ?? from.id}  ${amount}\n  ${to.group ?? to.id}\n`,
    );
    writeFileSync(journal, postings.join('\n'));
    const hledger = (...args: string[]) => {
      const csv = execFileSync('hledger', ['-f', journal, ...args, '--flat', '-O', 'csv'], {
        encoding: 'utf8',
      });
      const rows: string[][] = parse(csv, { relax_column_count: true });
      return Object.fromEntries(
        rows.filter(([name]) => name.includes(':')).map(([name, amount]) => [name, amount]),
      );
    };
    for (const [from, to] of [
      ['2022-01-01', '2024-01-01'],
      ['2022-03-17', '2023-02-01'],
    ]) {
      const { revenue, expenses, profit } = await api.get(
        `/reports/income-statement?currency=PLN&from=${from}&to=${to}`,
      );
      expect(Object.fromEntries([...[revenue, expenses].flatMap(linesOf), ['Net:', profit.amount]])).toEqual(
        hledger('incomestatement', '-b', from, '-e', to),
      );
      const { assets, liabilities, equity, earnings } = await api.get(
        `/reports/balance-sheet?currency=PLN&to=${to}`,
      );
      const worth = new Decimal(equity.total.amount).plus(earnings.amount).toFixed(2);
      expect(Object.fromEntries([...[assets, liabilities].flatMap(linesOf), ['Net:', worth]])).toEqual(
        hledger('balancesheet', '-e', to),
      );
      expect(
        Object.fromEntries([...[assets, liabilities, equity].flatMap(linesOf), ['Net:', earnings.amount]]),
      ).toEqual(hledger('balancesheetequity', '-e', to));
    }
  },
);
