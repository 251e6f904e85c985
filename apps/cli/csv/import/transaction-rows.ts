import type { Layout } from '../read/header';
import type { Row } from '../read/row';

const ALIASES = {
  transactionId: ['id', 'transaction', 'txn', 'txn id', 'tx id'],
  transactionType: [],
  type: [],
  occurredAt: [
    'date',
    'occurred',
    'transaction date',
    'timestamp',
    'posting date',
    'booking date',
    'journal date',
  ],
  appliesAt: ['value date', 'effective date'],
  accountId: ['account', 'account code', 'account number'],
  counterAccountId: ['counter account'],
  entryType: ['side', 'debit/credit', 'dr/cr', 'credit/debit', 'cr/dr'],
  amount: [],
  debit: ['dr', 'debits', 'debit amount'],
  credit: ['cr', 'credits', 'credit amount'],
  moneyIn: ['paid in', 'deposit', 'deposits', 'received'],
  moneyOut: ['paid out', 'withdrawal', 'withdrawals', 'spent'],
  from: ['from account', 'debit account'],
  to: ['to account', 'credit account'],
  currency: ['ccy', 'currency code', 'commodity'],
  validFrom: ['validity.from'],
  validTo: ['validity.to', 'valid until'],
  appliedTo: [],
  allocate: [],
  reverses: [],
  recordedAt: [],
  accountController: [],
  description: ['memo', 'note', 'narration', 'narrative', 'transaction description'],
  metadata: ['meta'],
  entryMetadata: [],
};
export type Field = keyof typeof ALIASES;
export type TransactionRow = Row<Field>;

export const TRANSACTIONS: Layout<Field> = {
  aliases: ALIASES,
  needs: [
    ['accountId', 'amount'],
    ['accountId', 'debit', 'credit'],
    ['from', 'to', 'amount'],
  ],
  advice: {
    accountId:
      '--map "COLUMN=accountId" names the one that holds it. For a bank statement, pass --account ID and --counter-account ID',
  },
  numbers: ['amount', 'debit', 'credit', 'moneyIn', 'moneyOut'],
  dates: ['occurredAt', 'appliesAt', 'validFrom', 'validTo', 'recordedAt'],
  maps: ['metadata', 'entryMetadata'],
  labels: ['description'],
};
