import { credit, debit, openAccounts, payment } from '../support/accounts';
import { type Book, openBook } from '../support/book';
import { money } from '../support/client';

let book: Book;
const transaction = (entries: object[], fields = {}) => ({ type: 'test', entries, ...fields });
const account = (fields: object) => ({ name: 'New', type: 'ASSET', currency: 'PLN', ...fields });
const hold = (accountId: string, amount: number, fields = {}) => ({
  accountId,
  amount: money(amount),
  ...fields,
});
const split = (amount: string, ...to: [string, number][]) => ({
  from: 'bank',
  amount: money(amount),
  to: to.map(([accountId, share]) => ({ accountId, share })),
});
const settle = (appliedTo: string, amount = 1, fields = {}) =>
  transaction([credit('owed', amount, { appliedTo }), debit('bank', amount)], fields);

beforeAll(async () => {
  book = await openBook();
  await openAccounts(book.api, {
    bank: {},
    wallet: { minBalance: 0, maxBalance: 100 },
    owed: { openItems: true },
    memo: { type: 'OFF_BALANCE' },
    yen: { currency: 'JPY' },
    dinar: { currency: 'KWD' },
  });
  const post = (id: string, entries: object[]) =>
    book.api.post('/transactions', transaction(entries, { id, appliesAt: '2024-01-01' }));
  await post('invoice', [debit('owed', 10), credit('bank', 10)]);
  await post('part', settle('invoice:1', 4).entries);
  await post('lapsed', [
    debit('bank', 5, { validity: { from: '2024-01-01', to: '2024-02-01' } }),
    credit('bank', 5, { validity: { to: '2099-01-01' } }),
  ]);
  await post('noted', [debit('memo', 5)]);
  await post('in-yen', [
    debit('yen', 5, { amount: money(5, 'JPY') }),
    credit('yen', 5, { amount: money(5, 'JPY') }),
  ]);
  await post('undone', [debit('bank', 1), credit('wallet', 1)]);
  await book.api.post('/transactions/undone/reverse', { id: 'undoing' });
  await book.api.post('/holds', { id: 'live', accountId: 'bank', amount: money(5) });
  await book.api.post('/holds', { id: 'gone', accountId: 'bank', amount: money(5) });
  await book.api.post('/holds/gone/release');
  await book.api.post('/periods/close', { until: '2000-01-01' });
});

test.each<[string, string, string, object]>([
  ['INVALID_AMOUNT', 'a hold of zero', 'POST /holds', hold('bank', 0)],
  ['INVALID_AMOUNT', 'a hold of half a cent', 'POST /holds', hold('bank', 0.005)],
  ['INVALID_AMOUNT', 'a negative capture', 'POST /holds/live/capture', { to: 'owed', amount: money(-1) }],
  ['INVALID_AMOUNT', 'a split of half a cent', 'POST /transfers/split', split('0.005', ['owed', 1])],
  ['CURRENCY_MISMATCH', 'a hold in another currency', 'POST /holds', hold('yen', 1)],
  [
    'CURRENCY_MISMATCH',
    'a release in another currency',
    'POST /holds/live/release',
    { amount: money(1, 'EUR') },
  ],
  ['BALANCE_LIMIT_EXCEEDED', 'a hold past the minimum', 'POST /holds', hold('wallet', 1)],
  ['HOLD_EXCEEDED', 'too large a capture', 'POST /holds/live/capture', { to: 'owed', amount: money('5.01') }],
  ['HOLD_EXCEEDED', 'too large a release', 'POST /holds/live/release', { amount: money('5.01') }],
  ['HOLD_NOT_ACTIVE', 'capturing a released hold', 'POST /holds/gone/capture', { to: 'owed' }],
  ['HOLD_NOT_ACTIVE', 'extending a released hold', 'POST /holds/gone/extend', { ttl: 'P1D' }],
  ['INVALID_HOLD', 'an end that has passed', 'POST /holds', hold('bank', 1, { expiresAt: '2020-01-01' })],
  ['INVALID_HOLD', 'an extension into the past', 'POST /holds/live/extend', { expiresAt: '2020-01-01' }],
  ['ALREADY_EXISTS', 'the id of an ended hold', 'POST /holds', hold('bank', 1, { id: 'gone' })],
  ['NOT_FOUND', 'an unknown hold', 'POST /holds/none/release', {}],
  [
    'NOT_FOUND',
    'a share of zero for nobody',
    'POST /transfers/split',
    split('1', ['owed', 1], ['nobody', 0]),
  ],
  ['VALIDATION_FAILED', 'a negative share', 'POST /transfers/split', split('1', ['owed', -1])],
  ['VALIDATION_FAILED', 'two ends', 'POST /holds/live/extend', { ttl: 'P1D', expiresAt: '2099-01-01' }],
  ['VALIDATION_FAILED', 'an extension without an end', 'POST /holds/live/extend', {}],
  ['VALIDATION_FAILED', 'digits for an ISO currency', 'POST /accounts', account({ currency: 'EUR/4' })],
  ['VALIDATION_FAILED', 'a currency with eleven digits', 'POST /accounts', account({ currency: 'PTS/11' })],
  ['VALIDATION_FAILED', 'reopening without a reason', 'POST /periods/reopen', {}],
  [
    'PERIOD_CLOSED',
    'a transfer into a closed period',
    'POST /transfers',
    payment('bank', 'owed', 1, { appliesAt: '1999-12-31T23:59:59.999Z' }),
  ],
  [
    'PERIOD_CLOSED',
    'an opening balance in a closed period',
    'POST /accounts/bulk',
    { accounts: [account({ type: 'OFF_BALANCE', initialBalance: 1 })], appliesAt: '1999-01-01' },
  ],
  ['INVALID_PERIOD', 'closing the future', 'POST /periods/close', { until: '2999-01-01' }],
  ['INVALID_PERIOD', 'closing what is closed', 'POST /periods/close', { until: '2000-01-01' }],
  [
    'INVALID_PERIOD',
    'reopening what is open',
    'POST /periods/reopen',
    { until: '2000-01-01', reason: 'Why not' },
  ],
  ['INVALID_AMOUNT', 'zero', 'POST /transfers', payment('bank', 'wallet', 0)],
  ['INVALID_AMOUNT', 'a negative amount', 'POST /transfers', payment('bank', 'wallet', -1)],
  [
    'INVALID_AMOUNT',
    'half a yen',
    'POST /transfers',
    { from: 'yen', to: 'yen', amount: money('0.5', 'JPY') },
  ],
  [
    'INVALID_AMOUNT',
    'four digits of a dinar',
    'POST /transfers',
    { from: 'dinar', to: 'dinar', amount: money('1.0001', 'KWD') },
  ],
  [
    'INVALID_AMOUNT',
    'an initial balance too fine',
    'POST /accounts/bulk',
    { accounts: [account({ type: 'OFF_BALANCE', initialBalance: '0.001' })] },
  ],
  ['CURRENCY_MISMATCH', "another account's currency", 'POST /transfers', payment('bank', 'yen', 1)],
  [
    'CURRENCY_MISMATCH',
    'a compensation account in another currency',
    'POST /accounts',
    account({ compensationAccountId: 'yen' }),
  ],
  ['UNBALANCED', 'one side alone', 'POST /transactions', transaction([debit('bank', 1)])],
  [
    'UNBALANCED',
    'a sum of zero across currencies',
    'POST /transactions',
    transaction([debit('bank', 1), credit('yen', 1, { amount: money(1, 'JPY') })]),
  ],
  ['UNBALANCED', 'an off-balance other side', 'POST /transfers', payment('bank', 'memo', 1)],
  ['UNBALANCED', 'compensation with no account', 'POST /entries/lapsed:1/compensate', {}],
  [
    'UNBALANCED',
    'an off-balance compensation account',
    'POST /accounts',
    account({ compensationAccountId: 'memo' }),
  ],
  ['BALANCE_LIMIT_EXCEEDED', 'the minimum', 'POST /transfers', payment('wallet', 'bank', '0.01')],
  [
    'BALANCE_LIMIT_EXCEEDED',
    'the maximum, by a future entry',
    'POST /transfers',
    payment('bank', 'wallet', '100.01', { appliesAt: '2099-01-01' }),
  ],
  ['INVALID_ALLOCATION', 'the same side', 'POST /transactions', settle('invoice:2')],
  ['INVALID_ALLOCATION', 'another currency', 'POST /transactions', settle('in-yen:1')],
  ['INVALID_ALLOCATION', 'an off-balance target', 'POST /transactions', settle('noted:1')],
  [
    'INVALID_ALLOCATION',
    'FIFO without open items',
    'POST /transactions',
    transaction([debit('bank', 1, { allocate: 'fifo' }), credit('owed', 1)]),
  ],
  ['ENTRY_NOT_VALID', 'at its end', 'POST /transactions', settle('lapsed:1', 1, { appliesAt: '2024-02-01' })],
  [
    'ENTRY_NOT_VALID',
    'before its start',
    'POST /transactions',
    settle('lapsed:1', 1, { appliesAt: '2023-12-31' }),
  ],
  ['OVER_ALLOCATED', 'more than remains', 'POST /transactions', settle('invoice:1', 7)],
  [
    'OVER_ALLOCATED',
    'twice in one transaction',
    'POST /transactions',
    transaction([...settle('invoice:1', 4).entries, ...settle('invoice:1', 4).entries]),
  ],
  [
    'OVER_ALLOCATED',
    'an entry that is itself applied',
    'POST /transactions',
    transaction([debit('bank', 1, { appliedTo: 'part:1' }), credit('bank', 1)]),
  ],
  [
    'OVER_ALLOCATED',
    'too little open for LIFO',
    'POST /transactions',
    transaction([credit('owed', 7, { allocate: 'LIFO' }), debit('bank', 7)]),
  ],
  ['NOT_REVERSIBLE', 'a second reversal', 'POST /transactions/undone/reverse', {}],
  ['NOT_REVERSIBLE', 'a reversal', 'POST /transactions/undoing/reverse', {}],
  ['NOT_REVERSIBLE', 'a settled entry', 'POST /transactions/invoice/reverse', {}],
  [
    'NOT_EXPIRED',
    'a validity that goes on',
    'POST /entries/lapsed:2/compensate',
    { compensationAccountId: 'bank' },
  ],
  ['NOT_EXPIRED', 'no validity', 'POST /entries/invoice:1/compensate', { compensationAccountId: 'bank' }],
  ['NOT_FOUND', 'an account', 'POST /transfers', payment('bank', 'nobody', 1)],
  ['NOT_FOUND', 'a target', 'POST /transactions', settle('invoice:3')],
  ['NOT_FOUND', 'a transaction', 'POST /transactions/nothing/reverse', {}],
  ['NOT_FOUND', 'a compensation account', 'POST /accounts', account({ compensationAccountId: 'nobody' })],
  [
    'ALREADY_EXISTS',
    "a transaction's id",
    'POST /transfers',
    payment('bank', 'wallet', 1, { id: 'invoice' }),
  ],
  [
    'ALREADY_EXISTS',
    'an id twice in a bulk',
    'POST /accounts/bulk',
    { accounts: [account({ id: 'twin' }), account({ id: 'twin' })] },
  ],
  ['VERSION_CONFLICT', 'a stale version', 'PATCH /accounts/wallet', { name: 'Purse', expectedVersion: 1 }],
  ['VALIDATION_FAILED', 'a minimum above the maximum', 'PATCH /accounts/wallet', { minBalance: 101 }],
  [
    'VALIDATION_FAILED',
    'its own compensation account',
    'POST /accounts',
    account({ id: 'self', compensationAccountId: 'self' }),
  ],
  [
    'VALIDATION_FAILED',
    'two ways of allocating',
    'POST /transactions',
    transaction([credit('owed', 1, { appliedTo: 'invoice:1', allocate: 'FIFO' })]),
  ],
  [
    'VALIDATION_FAILED',
    '1,001 entries',
    'POST /transactions',
    transaction(Array(1001).fill(debit('memo', 1))),
  ],
  [
    'VALIDATION_FAILED',
    'metadata nested too deep under a key named toJSON',
    'POST /accounts',
    account({ metadata: { a: { toJSON: JSON.parse('['.repeat(40) + ']'.repeat(40)) } } }),
  ],
  [
    'TOO_LARGE',
    'metadata inherited a thousand times',
    'POST /transactions',
    transaction(Array(1000).fill(debit('memo', 1)), {
      metadata: Object.fromEntries([1, 2, 3, 4, 5].map((n) => [n, 'x'.repeat(4096)])),
    }),
  ],
])('%s: %s', async (code, _case, route, body) => {
  const head = await book.api.head();
  const [method, path] = route.split(' ');
  expect([await book.api.outcome(method, path, body), await book.api.head()]).toEqual([code, head]);
});
