import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { type Server, startServer } from '../support/process';
import { balancesOf, example, faultsOf, imported, importing, open } from './support';

let server: Server;
beforeAll(async () => {
  server = await startServer();
  await Promise.all(['a', 'b'].map((id) => open(server.api, id)));
  await open(server.api, 'dinars', { currency: 'KWD' });
  await open(server.api, 'capped', { minBalance: '0' });
});

const sample = (name: string) => readFileSync(example(name));
const amountsOf = async (id: string) =>
  (await server.api.get(`/transactions/${id}`)).entries.map(({ amount }) => amount.amount);

test('imports the examples, after a dry run that writes nothing, and only once', async () => {
  const head = await server.api.head();
  expect(await imported(server, 'accounts', sample('accounts.csv'), '--dry-run')).toBe(
    'Would import 6 accounts, 1 transaction; 0 already there.',
  );
  expect(await server.api.head()).toBe(head);

  await imported(server, 'accounts', sample('accounts.csv'));
  expect(await imported(server, 'transactions', sample('transactions.csv'))).toBe(
    'Imported 2 transactions; 0 already there.',
  );
  await imported(server, 'transactions', sample('transfers.csv'));
  expect(await imported(server, 'accounts', sample('accounts.csv'))).toBe(
    'Imported 0 accounts; 6 already there.',
  );
  expect(await balancesOf(server.api)).toMatchObject({
    bank: '-14535.25',
    capital: '12500.50',
    sales: '1549.90',
    vat: '285.00',
    rent: '-950.25',
    'gift-cards': '1150.10',
  });
  expect((await server.api.all('/transactions?type=TRANSFER'))[0]).toMatchObject({
    occurredAt: '2026-03-04T00:00:00.000Z',
    metadata: { description: 'Gift cards sold' },
  });

  const ofBank = ['--account', 'bank', '--counter-account', 'rent', '--ignore-unknown'];
  await imported(server, 'transactions', sample('statement.csv'), ...ofBank);
  expect((await balancesOf(server.api)).bank).toBe('-13627.10');
});

test('knows rows without ids when the file is saved another way, and counts equal rows', async () => {
  const row = '2026-05-20,a,b,1234.50,Żółw\n';
  await imported(server, 'transactions', `date,from,to,amount,memo\n${row}${row.normalize('NFD')}`);
  const resaved = `May\r\n\r\nMEMO;AMOUNT;To Account;from_account;Date\r\n${'Żółw;1 234,5;b;a;20.05.2026\r\n'.repeat(3)}`;
  const bytes = iconv.encode(resaved, 'windows-1250');
  expect(await imported(server, 'transactions', bytes)).toBe('Imported 1 transaction; 2 already there.');
  expect(await imported(server, 'transactions', bytes, '--label', 'second till')).toBe(
    'Imported 3 transactions; 0 already there.',
  );
});

test('takes signed amounts, sides, and a journal that heads only its first rows', async () => {
  await imported(server, 'transactions', 'id,account,amount\ns1,a,(5.00)\ns2,a,-1\ns1,b,5\ns2,b,1\n');
  await imported(server, 'transactions', 'id,account,amount\ns3,a,7\n,b,-3\n,b,-4\n', '--debits-positive');
  await imported(server, 'transactions', 'id,account,type,amount\ns4,a,Debit,2\ns4,b,credit,2 zł\n');
  expect(await Promise.all(['s1', 's3', 's4'].map(amountsOf))).toEqual([
    ['-5.00', '5.00'],
    ['-7.00', '3.00', '4.00'],
    ['-2.00', '2.00'],
  ]);
});

test('names the row and the flag for what is ambiguous, and obeys the flag', async () => {
  const file = 'id;date;from;to;amount\nvague;03/04/2026;a;b;1,234\n';
  expect(await faultsOf(server, 'transactions', file)).toEqual([
    'row 2: amount "1,234" is ambiguous: --decimal point reads 1234, --decimal comma reads 1.234.',
    'row 2: date "03/04/2026" is ambiguous: --date-order dmy reads 2026-04-03, --date-order mdy reads 2026-03-04.',
  ]);
  const flags = ['--decimal', 'point', '--date-order', 'dmy', '--time-zone', 'Europe/Warsaw'];
  await imported(server, 'transactions', file, ...flags);
  expect(await amountsOf('vague')).toEqual(['-1234.00', '1234.00']);
  expect((await server.api.get('/transactions/vague')).occurredAt).toBe('2026-04-02T22:00:00.000Z');
});

test('refuses an unknown column by name unless told to ignore it', async () => {
  const file = 'from,to,amount,Cost Centre\na,b,1,north\n';
  expect(await faultsOf(server, 'transactions', file)).toEqual([
    expect.stringMatching(/^row 1: the column "Cost Centre" is not known.*--ignore-column "Cost Centre"/),
  ]);
  expect(await imported(server, 'transactions', file, '--ignore-column', 'cost_centre')).toMatch(
    /^Imported 1/,
  );
});

test('lists every fault by row, and writes nothing', async () => {
  await imported(server, 'transactions', 'id,from,to,amount\ntaken,a,b,10\n');
  const head = await server.api.head();
  const file = `id,from,to,account,amount,currency,appliedTo,reverses
good,a,b,,1,,,
good,a,b,,2,,,
t1,a,nobody,,1,,,
t2,a,dinars,,1,,,
t3,a,b,,0.125,,,
t4,,,a,-5,,,
t4,,,b,4,,,
t5,capped,b,,1,,,
taken,a,b,,11,,,
t6,,,a,11,,taken:1,
t6,,,b,-11,,,
t7,b,a,,1,,,unheard-of
t8,a,b,,1,234,,,
t9,a,b,,-1,,,
`;
  expect(await faultsOf(server, 'transactions', file)).toEqual([
    'row 3: the id "good" is also in row 2.',
    'row 4: there is no account "nobody".',
    'row 5: the account "dinars" is kept in KWD, not PLN.',
    'row 6: 0.125 has more than the 2 digits after the point that PLN has.',
    'row 7: the transaction "t4" is unbalanced: debits exceed credits by 1.00 PLN.',
    'row 9: the account "capped" would stand at -1.00 PLN, past its minBalance of 0.',
    'row 10: the book has a different transaction with the id "taken".',
    'row 11: the entry "taken:1" has only 10 remaining.',
    expect.stringMatching(/^row 13: there is no transaction "unheard-of" to reverse/),
    expect.stringMatching(/^row 14: has 9 cells under a header of 8/),
    expect.stringMatching(/^row 15: a transfer's amount must be above zero/),
  ]);
  expect(await server.api.head()).toBe(head);
});

test('cuts a long list of faults short', async () => {
  const faults = await faultsOf(server, 'transactions', `from,to,amount\n${'a,b,x\n'.repeat(300)}`);
  expect(faults?.slice(49)).toEqual(['row 51: amount "x" is not a number.', 'and 250 more.']);
});

test('checks accounts against each other and against the book', async () => {
  const header = 'id,type,currency,compensation account,opening balance\n';
  expect(
    await faultsOf(server, 'accounts', `${header}n,asset,PLN,,\nn,asset,PLN,,\nm,vault,ZZZ,,\n`),
  ).toEqual([
    'row 3: the id "n" is also in row 2.',
    expect.stringMatching(/^row 4: type "vault" must be one of ASSET/),
    expect.stringMatching(/^row 4: currency "ZZZ" must be an ISO 4217/),
  ]);
  expect(await faultsOf(server, 'accounts', `${header}a,asset,EUR,,\nw,asset,PLN,dinars,5\n`)).toEqual([
    'row 2: the book has the account "a" with the currency "PLN".',
    expect.stringMatching(/^row 3: the initial balances are unbalanced: credits exceed debits by 5.00 PLN/),
  ]);
  expect(
    await faultsOf(
      server,
      'accounts',
      `${header}w,asset,PLN,dinars,\nx,asset,PLN,ghost,\ny,off_balance,PLN,a,`,
    ),
  ).toEqual([
    'row 2: the compensation account "dinars" is kept in KWD.',
    'row 3: the compensation account "ghost" is neither in the book nor in the file.',
    'row 4: the compensation account "a" and this one must both be off-balance, or neither.',
  ]);
  expect(
    await faultsOf(server, 'accounts', 'id,type,currency,minBalance,maxBalance\nz,asset,PLN,5,1'),
  ).toEqual(['row 2: minBalance must not be above maxBalance.']);
});

test("checks what an entry is applied to by the book's own rule", async () => {
  await imported(
    server,
    'accounts',
    'id,type,currency\nmemo,off_balance,PLN\nowed,asset,PLN\ndinars2,asset,KWD',
  );
  await imported(server, 'transactions', 'id,from,to,amount\ndue,owed,b,10.50');
  const file = `id,account,debit,credit,appliedTo
pay1,b,1,,due:1
pay1,a,,1,
pay2,dinars,,1,due:1
pay2,dinars2,1,,
pay3,memo,,1,due:1
pay4,a,,11,due:1
pay4,b,11,,`;
  expect(await faultsOf(server, 'transactions', file)).toEqual([
    'row 2: the entry "due:1" is on the same side as the one applied to it.',
    'row 4: the entry "due:1" is in another currency.',
    'row 6: the entry "due:1" and the one that settles it must both be off-balance, or neither.',
    'row 7: the entry "due:1" has only 10.5 remaining.',
  ]);
});

test('opens more balances than one transaction holds, and never adds them twice', async () => {
  const customers = Array.from({ length: 1100 }, (_, index) => `c${index},asset,CHF,2,\n`).join('');
  const file = `id,type,currency,debit,credit\n${customers}owners,equity,CHF,,2200\n`;
  expect(await imported(server, 'accounts', file)).toBe(
    'Imported 1101 accounts, 3 transactions; 0 already there.',
  );
  const edited = file.replace('CHF,2,', 'CHF,3,').replace('2200', '2201');
  expect((await importing(server, 'accounts', edited)).stderr).toContain(
    'row 2: the account "c0" has entries',
  );
  expect(await balancesOf(server.api)).toMatchObject({ c0: '-2.00', c1099: '-2.00', owners: '2200.00' });
});

test('stops at a row that only the book can refuse, and goes on once it is mended', async () => {
  await open(server.api, 'invoices', { openItems: true });
  const file = (paid: number) =>
    `id,account,amount,allocate\nbill,invoices,-5,\nbill,a,5,\npay,invoices,${paid},FIFO\npay,a,-${paid},\n`;
  expect(await importing(server, 'transactions', file(6))).toMatchObject({
    code: 1,
    stdout: 'Imported 1 transaction; 0 already there.\n',
    stderr: expect.stringMatching(/row 4: .*OVER_ALLOCATED/),
  });
  expect(await imported(server, 'transactions', file(5))).toBe('Imported 1 transaction; 1 already there.');
});
