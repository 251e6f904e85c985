import { is } from '@daybook/contract';
import { type Decimal, type Instant, type JsonObject, quoted } from '@daybook/kernel';
import { type Layout, simplified } from '../read/header';
import type { Row } from '../read/row';
import { readAccountType } from './account-types';
import type { Signs } from './amounts';
import type { Job } from './plan';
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
  group: ['account group'],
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
  labels: ['description'],
  advice: {
    currency: '--default currency=CODE gives every account the same one, as in --default currency=EUR',
  },
};

/** The body of `OpenAccount`. */
export interface Terms extends Omit<Account, 'balance' | 'held' | 'controller'> {
  readonly name: string;
  readonly metadata: JsonObject;
  readonly group: string | undefined;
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
  signs: Signs<Field>,
  { notes }: Job,
): AccountLine | undefined {
  row.require(row.has('id') ? 'id' : 'name', 'type', 'currency');
  const givenId = row.text('id', is.id);
  const name = row.text('name', is.id) ?? givenId;
  const type = row.read('type', readAccountType);
  const currency = row.text('currency', is.currency);
  if (name === undefined || !type || !currency) return undefined;
  const called = row.cell('type')?.trim() ?? '';
  if (simplified(called) !== simplified(type))
    notes.explain(`The type ${quoted(called)} is read as ${type}.`);

  const [min, max] = [row.amount('minBalance', currency), row.amount('maxBalance', currency)];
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
    group: row.text('group', is.id),
  };
  const initialBalance = signs.onAccount(row, signs.read(row, currency), givenId ?? name);
  const appliesAt = row.instant('appliesAt');
  return row.isFaulty ? undefined : { row: row.number, id, terms, initialBalance, appliesAt };
}
