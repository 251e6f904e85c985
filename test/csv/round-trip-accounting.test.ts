import { execFileSync, spawnSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import { type Client, type Loose, money, step } from '../support/client';
import { type Server, startServer } from '../support/process';
import { eventually } from '../support/scratch';
import {
  balancesOf,
  entry,
  exported,
  fileWith,
  imported,
  isFormula,
  ODD_TEXTS,
  ODD_VALUES,
  open,
} from './support';

let source: Server;
let files: { accounts: string; transactions: string };

async function fill(api: Client) {
  const post = (id: string, entries: object[], more = {}) =>
    api.post('/transactions', { id, type: 'sale', entries, ...more });
  const metadata = { ...ODD_VALUES, nested: { list: [1, null] }, nothing: null, huge: 1e21 };
  await open(api, 'cash', { metadata });
  const odd = ODD_TEXTS.flatMap((id) => [
    step('OpenAccount', { id, name: id, type: 'REVENUE', currency: 'PLN' }),
    step('PostTransaction', {
      id,
      type: id,
      metadata: { description: id },
      entries: [entry('cash', -1.5), entry(id, 1.5)],
    }),
  ]);
  await api.post('/commands', { commands: odd });
  await post('noted', [entry('cash', -1, { metadata: { Color: 1, own: '=x' } }), entry('007', 1)], {
    metadata,
  });

  await open(api, 'points', { type: 'OFF_BALANCE' });
  for (const id of ['kwd-1', 'kwd-2']) await open(api, id, { currency: 'KWD' });
  const dinars = [entry('kwd-1', -1, {}, 'KWD'), entry('kwd-2', 1, {}, 'KWD')];
  await post('mixed', [...dinars, entry('cash', -13), entry('007', 13), entry('points', 40)]);
  for (const id of ['pts-1', 'pts-2']) await open(api, id, { currency: 'PTS/3', group: 'Points, own' });
  await post('own', [entry('pts-1', -1, {}, 'PTS/3'), entry('pts-2', 1, {}, 'PTS/3')]);
  await post('future', [entry('cash', -9), entry('007', 9)], { appliesAt: '2999-01-01' });

  await open(api, 'debtor', { openItems: true });
  for (const id of ['bill-1', 'bill-2']) await post(id, [entry('debtor', -50), entry('007', 50)]);
  await post('paid', [entry('debtor', 70, { allocate: 'FIFO' }), entry('cash', -70)]);
  await post('bounced', [entry('debtor', 10, { appliedTo: 'bill-2:1' }), entry('cash', -10)]);
  await api.post('/transactions/bounced/reverse');
  await post('at-once', [entry('debtor', -8), entry('debtor', 5, { allocate: 'LIFO' }), entry('cash', 3)]);

  const in2020 = { validity: { from: '2020-01-01', to: '2021-01-01' } };
  await post('voucher', [entry('debtor', 20, in2020), entry('cash', -20)], { occurredAt: '2020-01-01' });
  const { transaction } = await api.post('/entries/voucher:1/compensate', { compensationAccountId: 'cash' });
  await api.post(`/transactions/${transaction.id}/reverse`);

  await open(api, 'tightened');
  await post('overdrawn', [entry('tightened', -5), entry('cash', 5)]);
  await api.ok('PATCH', '/accounts/tightened', { minBalance: '0', maxBalance: '1000.125' });

  const wallet = { name: 'Wallet', type: 'LIABILITY', currency: 'PLN', minBalance: '0' };
  await api.post('/accounts/bulk', {
    accounts: [
      { ...wallet, id: 'wallet', compensationAccountId: 'lapsed' },
      { id: 'lapsed', name: 'Lapsed', type: 'REVENUE', currency: 'PLN' },
      { ...wallet, id: 'ping', compensationAccountId: 'pong' },
      { ...wallet, id: 'pong', compensationAccountId: 'ping' },
    ],
  });
  const bonus = (id: string, to: Date) => ({
    command: 'PostTransaction',
    body: { id, type: 'bonus', entries: [entry('wallet', 100, { validity: { to } }), entry('cash', -100)] },
  });
  const spend = { command: 'Transfer', body: { from: 'wallet', to: 'cash', amount: money(30) } };
  // One batch sees one instant, so the bonus is spent in part before it expires.
  await api.post('/commands', {
    commands: [bonus('lasting', new Date('2999-01-01')), bonus('brief', new Date(Date.now() + 2000)), spend],
  });
  await eventually(async () => (await api.get('/entries/brief:1')).remaining.amount === '0.00', 'the expiry');
}

beforeAll(async () => {
  source = await startServer();
  await fill(source.api);
});

beforeAll(async () => {
  const [accounts, transactions] = await Promise.all([
    exported(source, 'accounts'),
    exported(source, 'transactions'),
  ]);
  files = { accounts, transactions };
});

test('no cell is a formula, and negative amounts stay numbers', () => {
  expect(parse(files.accounts).concat(parse(files.transactions)).flat().filter(isFormula)).toEqual([]);
  expect(parse(files.transactions, { columns: true })[0]).toMatchObject({
    transactionId: "'=1+1",
    amount: '-1.50',
  });
});

test('the exports make the same book again', async () => {
  const target = await startServer();
  await imported(target, 'accounts', files.accounts);
  expect(new Set(Object.values(await balancesOf(target.api)))).toEqual(new Set(['0.00', '0.000']));
  await imported(target, 'transactions', files.transactions);

  const accountsOf = async ({ api }: Server) =>
    Object.fromEntries((await api.all('/accounts')).map(({ version, entries, ...rest }) => [rest.id, rest]));
  expect(await accountsOf(target)).toEqual(await accountsOf(source));

  const transactionsOf = async ({ api }: Server) =>
    (await api.all('/transactions')).map(({ recordedAt, ...rest }) => rest);
  const expected = await transactionsOf(source);
  const [spent] = expected.find(({ id }) => id === 'brief')!.entries;
  Object.assign(spent, { metadata: { validTo: spent.validity.to }, validity: { from: null, to: null } });
  expect(await transactionsOf(target)).toEqual(expected);
});

test('importing a book into itself changes nothing', async () => {
  const head = await source.api.head();
  expect(await imported(source, 'accounts', files.accounts)).toMatch(/^Imported 0 accounts/);
  expect(await imported(source, 'transactions', files.transactions)).toMatch(/^Imported 0 transactions/);
  expect(await source.api.head()).toBe(head);
});

test('a bonus that expired after its export lapses by what was left of it', async () => {
  const book = await startServer();
  await imported(
    book,
    'accounts',
    'id,type,currency,compensationAccountId\nw,asset,PLN,x\nx,asset,PLN,\ny,asset,PLN,',
  );
  const file = `id,date,account,amount,validTo,appliedTo
gift,2020-01-01,w,100,2021-01-01,
gift,2020-01-01,y,-100,,
spend,2020-06-01,w,-30,,gift:1
spend,2020-06-01,y,30,,`;
  expect(await imported(book, 'transactions', file)).toBe('Imported 3 transactions; 0 already there.');
  expect(await imported(book, 'transactions', file)).toBe('Imported 0 transactions; 3 already there.');
  expect(await balancesOf(book.api)).toEqual({ w: '0.00', x: '70.00', y: '-70.00' });
});

const hasHledger = spawnSync('hledger', ['--version']).status === 0;
const canSkip = !hasHledger && process.env.CI !== 'true';

(canSkip ? test.skip : test)(
  `hledger agrees with the trial balance${canSkip ? ' (skipped: hledger is not installed)' : ''}`,
  async () => {
    const journal = fileWith(await exported(source, 'journal'));
    const env = { ...process.env, LC_ALL: 'C.UTF-8' };
    const hledger = (...args: string[]) =>
      execFileSync('hledger', ['-f', `journal:${journal}`, ...args], { encoding: 'utf8', env });
    const balances = (...args: string[]) => {
      const rows = parse(hledger('balance', '--flat', '--no-total', '-O', 'csv', ...args), { from: 2 });
      return new Map(rows.map(([account, amount]) => [decodeURIComponent(account), amount]));
    };
    hledger('check', 'accounts');

    const types = new Map(
      (await source.api.all('/accounts')).map(({ id, type }) => [id, type.toLowerCase()]),
    );
    const { accounts } = await source.api.get('/trial-balance?asOf=2998-01-01');
    const expected = accounts
      .filter(({ balance }: Loose) => /[1-9]/.test(balance.amount))
      .map(({ id, balance }: Loose) => [
        `${types.get(id)}:${id}`,
        `-${balance.amount} ${balance.currency}`.replace('--', '').replace('PTS/3', '"$&"'),
      ]);
    expect(expected.length).toBeGreaterThan(ODD_TEXTS.length);
    expect(balances('--real', '--end', '2998-01-01')).toEqual(new Map(expected));
    expect(balances('off_balance')).toEqual(new Map([['off_balance:points', '-40.00 PLN']]));
  },
);
