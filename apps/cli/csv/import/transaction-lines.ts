import { ENTRY_TYPES, entryIdRule, type EntryType } from '@daybook/accounting';
import { is } from '@daybook/contract';
import { type Decimal, fail, type JsonObject, ok, quoted, type Result } from '@daybook/kernel';
import { namesCurrency } from '../read/numbers';
import { type Amount, Signs } from './amounts';
import { Chart } from './chart';
import type { Job } from './plan';
import type { Account, Leg, Posting } from './posting';
import { Inflows, isStatement } from './statement-rows';
import { type Field, type TransactionRow, TRANSACTIONS } from './transaction-rows';

export const SHARED_FIELDS = ['type', 'occurredAt', 'appliesAt', 'reverses'] as const;

/** What one row says: of its transaction, and one entry of it, or both entries of a transfer. */
export interface Line extends Partial<Pick<Posting, 'id' | 'isHistory' | (typeof SHARED_FIELDS)[number]>> {
  readonly row: TransactionRow;
  readonly isTransfer: boolean;
  /** The account whose statement the row is of. */
  readonly statementOf?: string;
  readonly metadata: JsonObject;
  /** None if its amount is zero. */
  readonly legs: readonly Leg[];
}

/** What reading any one row needs to know of the whole file. */
interface File {
  readonly chart: Chart;
  readonly signs: Signs<Field>;
  /** Given if the file is a statement. */
  readonly inflows: Inflows | undefined;
}

const OF_ENTRIES = ['validFrom', 'validTo', 'appliedTo', 'allocate'] as const;
const OF_STATEMENTS = ['counterAccountId', 'moneyIn', 'moneyOut'] as const;

const typeRule = is.line(256);
const allocateRule = is.oneOf(['FIFO', 'LIFO']);

export async function readLines(
  rows: readonly TransactionRow[],
  job: Job,
): Promise<{ lines: Line[]; accounts: Map<string, Account> }> {
  const { options, pace } = job;
  const names = new Set<string>();
  const named = await pace.map('Checking accounts', rows, (row) => {
    const fields = accountFieldsOf(row, isStatement(options));
    row.require(...fields);
    const texts = fields.map((field) => row.text(field, is.id));
    for (const text of texts) if (text !== undefined) names.add(text);
    return { row, texts };
  });
  const chart = await Chart.of(names, job);
  const signs = new Signs(rows, 'amount', options);
  const file = {
    chart,
    signs,
    inflows: isStatement(options) ? new Inflows(rows, signs, options) : undefined,
  };
  const lines = await pace.map('Checking rows', named, ({ row, texts }) => readLine(row, texts, file));
  return { lines, accounts: chart.accounts };
}

function accountFieldsOf(row: TransactionRow, isOfStatement: boolean): Field[] {
  const forbid = (fields: readonly Field[], reason: string): void => {
    for (const field of fields) if (row.has(field)) row.fault(`${field} ${reason}`);
  };
  if (isOfStatement) {
    forbid(['from', 'to', ...OF_ENTRIES], 'does not go with --account and --counter-account');
    return ['accountId', 'counterAccountId'];
  }
  forbid(OF_STATEMENTS, 'is for a statement, which needs --account or --counter-account');
  if (!row.has('from') && !row.has('to') && row.column('accountId')) return ['accountId'];
  forbid(['accountId', 'entryType', ...OF_ENTRIES], 'does not go with from and to');
  return ['from', 'to'];
}

function readLine(row: TransactionRow, names: readonly (string | undefined)[], file: File): Line {
  const { chart, signs, inflows } = file;
  const isTransfer = names.length === 2;
  const { type, side } = typeAndSideOf(row, !isTransfer, inflows !== undefined);
  const description = row.text('description', is.text);
  const accounts = names.map((name) => (name === undefined ? undefined : chart.find(row, name)));
  const currency = currencyOf(
    row,
    accounts.filter((account) => account !== undefined),
  );
  const [first = '', second = ''] = accounts.map((account, index) => account?.id ?? names[index]);

  const legsIn = (code: string): Leg[] => {
    if (inflows) {
      const inflow = inflows.of(row, code, first, side);
      return inflow.isNegative()
        ? transferLegs(row, second, first, inflow.abs())
        : transferLegs(row, first, second, inflow);
    }
    const amount = signs.read(row, code);
    if (isTransfer) return transferLegs(row, first, second, amount.value);
    return [legOf(row, first, side ? onSide(row, amount, side) : signs.onAccount(row, amount, first))];
  };
  const legs = currency === undefined ? [] : legsIn(currency);
  const isZero = legs[0]?.amount.isZero() === true && !row.isFaulty;
  if (isZero && !TRANSACTIONS.numbers.some((field) => row.has(field)))
    row.fault('the amount is missing or zero');
  else if (isZero) row.warn('zero', 'is passed over, because its amount is zero');

  return {
    row,
    isTransfer,
    statementOf: inflows && first,
    id: row.text('transactionId', is.id),
    type,
    occurredAt: row.instant('occurredAt'),
    appliesAt: row.instant('appliesAt'),
    reverses: row.text('reverses', is.id),
    isHistory: row.instant('recordedAt') !== undefined,
    metadata: { ...row.map('metadata'), ...(description !== undefined && { description }) },
    legs: isZero ? [] : legs,
  };
}

/** The API calls both a transaction's kind and an entry's side `type`, and banks put the side under either title. */
function typeAndSideOf(
  row: TransactionRow,
  isEntry: boolean,
  isOfStatement: boolean,
): { type?: string; side?: EntryType } {
  const [kind, type] = [row.text('transactionType', typeRule), row.text('type', typeRule)];
  const candidates = isOfStatement ? [type, kind] : isEntry ? [type] : [];
  const named =
    row.has('entryType') || !row.has('amount')
      ? undefined
      : candidates.find((text) => readSide(text ?? '').ok);
  if (named === undefined) return { type: kind ?? type, side: row.read('entryType', readSide) };
  return { type: named === type ? kind : type, side: readSide(named).orThrow() };
}

function currencyOf(row: TransactionRow, accounts: readonly Account[]): string | undefined {
  const kept = accounts[0]?.currency;
  const cell = row.cell('currency')?.trim();
  const isKept = cell === undefined || (kept !== undefined && namesCurrency(cell, kept));
  // Without an account, a symbol would only add an echo to that fault.
  const currency = isKept || kept === undefined ? kept : row.text('currency', is.currency);
  for (const account of accounts) {
    if (currency !== undefined && account.currency !== currency)
      row.fault(`the account ${quoted(account.id)} is kept in ${account.currency}, not ${currency}`);
  }
  return currency;
}

function readSide(text: string): Result<EntryType, string> {
  if (/^(debit|dr|d|dbit)$/i.test(text.trim())) return ok('DEBIT');
  return /^(credit|cr|c|crdt)$/i.test(text.trim())
    ? ok('CREDIT')
    : fail(`must be ${ENTRY_TYPES.join(' or ')}`);
}

function onSide(row: TransactionRow, { value, hasSide }: Amount, side: EntryType): Decimal {
  if (side === 'CREDIT' && value.lessThan(0)) row.fault('a credit must not be negative');
  if (side === 'DEBIT' && hasSide && value.greaterThan(0)) row.fault('a debit has its amount under credit');
  return side === 'DEBIT' ? value.abs().negated() : value;
}

function transferLegs(row: TransactionRow, from: string, to: string, amount: Decimal): Leg[] {
  if (amount.lessThan(0)) row.fault("a transfer's amount must be above zero: swap from and to");
  const metadata = row.map('entryMetadata');
  return [
    { accountId: from, amount: amount.negated(), metadata },
    { accountId: to, amount, metadata },
  ];
}

function legOf(row: TransactionRow, accountId: string, amount: Decimal): Leg {
  const [from = null, to = null] = [row.instant('validFrom'), row.instant('validTo')];
  if (from !== null && to !== null && to <= from) row.fault('validTo must be after validFrom');
  if (row.has('appliedTo') && row.has('allocate')) row.fault('give appliedTo or allocate, not both');
  return {
    accountId,
    amount,
    validity: (from ?? to) ? { from, to } : undefined,
    appliedTo: row.text('appliedTo', entryIdRule),
    allocate: row.text('allocate', allocateRule),
    metadata: row.map('entryMetadata'),
  };
}
