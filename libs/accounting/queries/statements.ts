import { defineQuery, Field, is, OptionalField, schema, type Shown, type Wanted } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { FROM, KNOWN_AT, TO, WITH_METADATA } from '../fields';

const { text, money, nullable, list, shape } = schema;

/** Positive for a debit balance of assets and expenses, and for a credit balance of the others. */
const sectionSchema = schema.object('StatementSection', {
  /** A group has no `accountId`. The sum of the smallest lines, past 1,000, has no `name` either. */
  lines: list(shape({ name: nullable(text), accountId: nullable(text), amount: money })),
  total: money,
});
export type StatementSection = Shown<typeof sectionSchema>;

export class GetBalanceSheetParams {
  @Field(is.currency)
  readonly currency!: string;

  @OptionalField(is.instant, `${TO} By default, all that apply by now.`)
  readonly to?: Instant;

  @OptionalField(is.instant, KNOWN_AT)
  readonly knownAt?: Instant;
}

const balanceSheetViewSchema = schema.object('BalanceSheetView', {
  assets: sectionSchema,
  liabilities: sectionSchema,
  equity: sectionSchema,
  /** All revenue less all expenses. */
  earnings: money,
});
export type BalanceSheetView = Shown<typeof balanceSheetViewSchema>;

export class GetBalanceSheet extends defineQuery({
  name: 'GetBalanceSheet',
  summary: 'Give the assets, liabilities, equity and earnings at a date',
  route: 'GET /reports/balance-sheet',
  scopes: ['accounting:read'],
  params: GetBalanceSheetParams,
  result: balanceSheetViewSchema,
}) {}

export class GetIncomeStatementParams extends GetBalanceSheetParams {
  @OptionalField(is.instant, FROM)
  readonly from?: Instant;

  @OptionalField(is.wanted, WITH_METADATA)
  readonly metadata?: Wanted;
}

const incomeStatementViewSchema = schema.object('IncomeStatementView', {
  revenue: sectionSchema,
  expenses: sectionSchema,
  profit: money,
});
export type IncomeStatementView = Shown<typeof incomeStatementViewSchema>;

export class GetIncomeStatement extends defineQuery({
  name: 'GetIncomeStatement',
  summary: 'Give the revenue, expenses and profit of a period',
  route: 'GET /reports/income-statement',
  scopes: ['accounting:read'],
  params: GetIncomeStatementParams,
  result: incomeStatementViewSchema,
}) {}
