import { ENTRY_TYPES, entryIdRule, type EntryType } from '@daybook/accounting';
import { is } from '@daybook/contract';
import { type Decimal, fail, type JsonObject, ok, quoted, type Result } from '@daybook/kernel';
import type { Layout } from '../read/header';
import type { Row } from '../read/row';
import { signedAmount } from './amounts';
import type { Account, Leg, Posting } from './posting';

const ALIASES = {
  transactionId: ['id', 'transaction', 'txn', 'txn id', 'tx id'],
  transactionType: [],
  type: [],
  occurredAt: ['date', 'occurred', 'transaction date', 'timestamp'],
  appliesAt: ['value date', 'effective date'],
  accountId: ['account', 'account code', 'account number'],
  entryType: ['side', 'debit/credit', 'dr/cr'],
  amount: [],
  debit: ['dr', 'debit amount'],
  credit: ['cr', 'credit amount'],
  from: ['from account', 'debit account'],
  to: ['to account', 'credit account'],
  currency: ['ccy', 'currency code'],
  validFrom: ['validity.from'],
  validTo: ['validity.to', 'valid until'],
  appliedTo: [],
  allocate: [],
  reverses: [],
  recordedAt: [],
  description: ['memo', 'note', 'narration'],
  metadata: ['meta'],
  entryMetadata: [],
};
type Field = keyof typeof ALIASES;
export type TransactionRow = Row<Field>;

export const TRANSACTIONS: Layout<Field> = {
  aliases: ALIASES,
  needs: [
    ['accountId', 'amount'],
    ['accountId', 'debit', 'credit'],
    ['from', 'to', 'amount'],
  ],
  numbers: ['amount', 'debit', 'credit'],
  dates: ['occurredAt', 'appliesAt', 'validFrom', 'validTo', 'recordedAt'],
  maps: ['metadata', 'entryMetadata'],
};

export const SHARED_FIELDS = ['type', 'occurredAt', 'appliesAt', 'reverses'] as const;

/** What one row says: of its transaction, and one entry of it, or both entries of a transfer. */
export interface Line extends Partial<Pick<Posting, 'id' | 'isHistory' | (typeof SHARED_FIELDS)[number]>> {
  readonly row: TransactionRow;
  readonly isTransfer: boolean;
  readonly metadata: JsonObject;
  readonly legs: readonly Leg[];
}

const typeRule = is.line(256);
const allocateRule = is.oneOf(['FIFO', 'LIFO']);

export function accountIdsOf(row: TransactionRow): (string | undefined)[] {
  const fields = row.has('from') || row.has('to') ? (['from', 'to'] as const) : (['accountId'] as const);
  row.require(...fields);
  return fields.map((field) => row.text(field, is.id));
}

export function readLine(
  row: TransactionRow,
  accountIds: readonly (string | undefined)[],
  accounts: ReadonlyMap<string, Account>,
  debitsPositive: boolean | undefined,
): Line {
  const isTransfer = accountIds.length === 2;
  const type = row.text('type', typeRule);
  // The API calls both a transaction's kind and an entry's side `type`.
  const sideInType =
    isTransfer || row.has('entryType') || !row.has('amount') ? undefined : readSide(type ?? '');
  const side = sideInType?.ok ? sideInType.value : row.read('entryType', readSide);
  const description = row.text('description', is.text);

  const stated = row.text('currency', is.currency);
  const known = accountIds.flatMap((id) => {
    const account = id === undefined ? undefined : accounts.get(id);
    if (id !== undefined && !account) row.fault(`there is no account ${quoted(id)}`);
    return account ?? [];
  });
  const currency = stated ?? known[0]?.currency;
  for (const account of known.filter((one) => one.currency !== currency)) {
    row.fault(`the account ${quoted(account.id)} is kept in ${account.currency}, not ${currency ?? ''}`);
  }
  const isSigned = !isTransfer && !side;
  const amount = currency ? signedAmount(row, 'amount', currency, isSigned && debitsPositive) : undefined;
  if (amount?.isZero() && !row.isFaulty) row.fault('the amount is missing or zero');
  const [first = '', second = ''] = accountIds;

  return {
    row,
    isTransfer,
    id: row.text('transactionId', is.id),
    type: row.text('transactionType', typeRule) ?? (sideInType?.ok ? undefined : type),
    occurredAt: row.instant('occurredAt'),
    appliesAt: row.instant('appliesAt'),
    reverses: row.text('reverses', is.id),
    isHistory: row.instant('recordedAt') !== undefined,
    metadata: { ...row.map('metadata'), ...(description !== undefined && { description }) },
    legs: !amount
      ? []
      : isTransfer
        ? transferLegs(row, first, second, amount)
        : [legOf(row, first, amount, side)],
  };
}

function readSide(text: string): Result<EntryType, string> {
  if (/^(debit|dr|d)$/i.test(text.trim())) return ok('DEBIT');
  return /^(credit|cr|c)$/i.test(text.trim()) ? ok('CREDIT') : fail(`must be ${ENTRY_TYPES.join(' or ')}`);
}

function transferLegs(row: TransactionRow, from: string, to: string, amount: Decimal): Leg[] {
  if (amount.lessThan(0)) row.fault("a transfer's amount must be above zero: swap from and to");
  const ofEntries = ['accountId', 'entryType', 'validFrom', 'validTo', 'appliedTo', 'allocate'] as const;
  for (const field of ofEntries.filter((one) => row.has(one)))
    row.fault(`${field} does not go with from and to`);
  const metadata = row.map('entryMetadata');
  return [
    { accountId: from, amount: amount.negated(), metadata },
    { accountId: to, amount, metadata },
  ];
}

function legOf(row: TransactionRow, accountId: string, amount: Decimal, side: EntryType | undefined): Leg {
  if (side === 'CREDIT' && amount.lessThan(0)) row.fault('a credit must not be negative');
  if (side === 'DEBIT' && row.has('credit') && amount.greaterThan(0))
    row.fault('a debit has its amount under credit');
  const [from = null, to = null] = [row.instant('validFrom'), row.instant('validTo')];
  if (from !== null && to !== null && to <= from) row.fault('validTo must be after validFrom');
  if (row.has('appliedTo') && row.has('allocate')) row.fault('give appliedTo or allocate, not both');
  return {
    accountId,
    amount: side === 'DEBIT' ? amount.abs().negated() : amount,
    validity: (from ?? to) ? { from, to } : undefined,
    appliedTo: row.text('appliedTo', entryIdRule),
    allocate: row.text('allocate', allocateRule),
    metadata: row.map('entryMetadata'),
  };
}
