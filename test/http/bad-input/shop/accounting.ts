import { money, step } from '../../../support/client';

const day = (date: number) => `2099-01-0${date}T00:00:00Z`;
const entry = (accountId: string, type: string, more = {}) => ({
  accountId,
  type,
  amount: money(5),
  ...more,
});
const account = (id: string, more = {}) => ({ id, name: id, type: 'ASSET', currency: 'PLN', ...more });
const TRANSFER = { id: 'new§', from: 'cash§', to: 'sales§', amount: money(1), metadata: { note: 'x' } };

export const SETUP = [
  // Periods belong to the book, not to one shop. These two leave a single day closed, whatever was before.
  step('ClosePeriod', { until: '2024-05-31T23:59:59.999Z' }),
  step('ReopenPeriod', { until: '0000-01-02', reason: 'A new shop' }),
  step('OpenAccount', account('cash§')),
  step('OpenAccount', account('sales§', { openItems: true })),
  step('Transfer', { id: 'sale§', from: 'cash§', to: 'sales§', amount: money(20) }),
  step('HoldFunds', { id: 'hold§', accountId: 'cash§', amount: money(50) }),
  step('PostTransaction', {
    id: 'bonus§',
    type: 'bonus',
    occurredAt: '2020-01-01',
    entries: [entry('sales§', 'CREDIT', { validity: { to: '2021-01-01' } }), entry('cash§', 'DEBIT')],
  }),
];

export const IDS = {
  accountId: 'sales§',
  transactionId: 'sale§',
  entryId: 'bonus§:1',
  holdId: 'hold§',
};

export const GOOD_REQUESTS = {
  Batch: [true, false].map((atomic) => ({
    atomic,
    commands: [step('Transfer', TRANSFER, 'key§'), step('OpenAccount', account('new§'))],
  })),
  OpenAccount: [account('new§', { minBalance: -5, maxBalance: '5', compensationAccountId: 'cash§' })],
  OpenAccounts: [
    { accounts: [account('one§', { initialBalance: 5 }), account('two§', { initialBalance: -5 })] },
  ],
  UpdateAccount: [{ name: 'Renamed', minBalance: -100 }],
  Transfer: [TRANSFER],
  PostTransaction: [{ allocate: 'FIFO' }, { appliedTo: 'sale§:2' }].map((settling) => ({
    type: 'sale',
    entries: [entry('sales§', 'DEBIT', settling), entry('cash§', 'CREDIT', { validity: { to: day(1) } })],
  })),
  SplitTransfer: [
    {
      ...TRANSFER,
      to: [
        { accountId: 'sales§', share: 2 },
        { accountId: 'cash§', share: '0.5' },
      ],
    },
  ],
  HoldFunds: [{ ttl: 'P1D' }, { expiresAt: day(1) }].map((end) => ({
    accountId: 'cash§',
    amount: money(1),
    ...end,
  })),
  CaptureHold: [{ to: 'sales§', amount: money(1), keepRest: true }],
  ReleaseHold: [{ amount: money(1) }],
  ExtendHold: [{ ttl: 'P1D' }, { expiresAt: day(1) }],
  ClosePeriod: [{ until: '1990-01-01' }],
  ReopenPeriod: [{ until: '0000-01-01', reason: 'A late invoice' }],
  GetBalanceSheet: [{ currency: 'PLN' }],
  GetIncomeStatement: [{ currency: 'PLN' }],
  CompensateExpiredEntry: [{ compensationAccountId: 'cash§' }],
};
