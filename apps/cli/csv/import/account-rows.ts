import { ACCOUNT_TYPES, type AccountType } from '@daybook/accounting';
import { is } from '@daybook/contract';
import { type Decimal, fail, type Instant, type JsonObject, ok, type Result } from '@daybook/kernel';
import { type Layout, simplified } from '../read/header';
import type { Row } from '../read/row';
import { signedAmount } from './amounts';
import type { Account } from './posting';

const ALIASES = {
  id: ['accountId', 'account', 'code', 'account code', 'number', 'account number'],
  name: ['account name'],
  type: ['account type'],
  currency: ['ccy', 'currency code'],
  minBalance: ['minimum balance'],
  maxBalance: ['maximum balance'],
  openItems: [],
  compensationAccountId: ['compensation account'],
  initialBalance: ['opening balance', 'balance'],
  debit: ['dr'],
  credit: ['cr'],
  appliesAt: ['date', 'as of', 'opening date'],
  currentBalance: [],
  description: ['memo', 'note'],
  metadata: ['meta'],
};
type Field = keyof typeof ALIASES;

export const ACCOUNTS: Layout<Field> = {
  aliases: ALIASES,
  needs: [
    ['id', 'type', 'currency'],
    ['name', 'type', 'currency'],
  ],
  numbers: ['minBalance', 'maxBalance', 'initialBalance', 'debit', 'credit', 'currentBalance'],
  dates: ['appliesAt'],
  maps: ['metadata'],
};

const TYPES_BY_NAME = new Map<string, AccountType>([
  ...ACCOUNT_TYPES.flatMap((type) => [type, `${type}s`].map((name) => [simplified(name), type] as const)),
  ['liabilities', 'LIABILITY'],
  ['income', 'REVENUE'],
]);

/** The body of `OpenAccount`. */
export interface Terms extends Omit<Account, 'balance'> {
  readonly name: string;
  readonly metadata: JsonObject;
}

export interface AccountLine {
  readonly row: number;
  readonly id: string;
  readonly terms: Terms;
  readonly initialBalance: Decimal;
  readonly appliesAt: Instant | undefined;
}

/** Undefined if the row is at fault. */
export function readAccount(
  row: Row<Field>,
  makeId: (content: object) => string,
  debitsPositive: boolean | undefined,
): AccountLine | undefined {
  row.require(row.has('id') ? 'id' : 'name', 'type', 'currency');
  const givenId = row.text('id', is.id);
  const name = row.text('name', is.id) ?? givenId;
  const type = row.read('type', readType);
  const currency = row.text('currency', is.currency);
  if (name === undefined || !type || !currency) return undefined;

  const [min, max] = [row.amount('minBalance', currency), row.amount('maxBalance', currency)];
  if (min && max?.lessThan(min)) row.fault('minBalance must not be above maxBalance');
  const compensationAccountId = row.text('compensationAccountId', is.id) ?? null;
  const description = row.text('description', is.text);
  const id = givenId ?? makeId({ name, type, currency });
  const terms = {
    id,
    name,
    type,
    currency,
    minBalance: min?.toFixed() ?? null,
    maxBalance: max?.toFixed() ?? null,
    openItems: row.boolean('openItems') === true || compensationAccountId !== null,
    compensationAccountId,
    metadata: { ...row.map('metadata'), ...(description !== undefined && { description }) },
  };
  const initialBalance = signedAmount(row, 'initialBalance', currency, debitsPositive);
  const appliesAt = row.instant('appliesAt');
  return row.isFaulty ? undefined : { row: row.number, id, terms, initialBalance, appliesAt };
}

function readType(cell: string): Result<AccountType, string> {
  const type = TYPES_BY_NAME.get(simplified(cell));
  return type ? ok(type) : fail(`must be one of ${ACCOUNT_TYPES.join(', ')}`);
}
