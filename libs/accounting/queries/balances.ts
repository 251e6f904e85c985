import { defineQuery, Field, is, OptionalField, PageParams, schema, type Shown } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { ACCOUNT_TYPES } from '../domain/events';
import { KNOWN_AT } from '../fields';

const { text, money, integer, nullable, list, shape } = schema;
const AS_OF = 'Only entries that apply by this instant count. Now by default.';

export class GetAgingParams {
  @Field(is.id)
  readonly accountId!: string;

  @OptionalField(is.instant, AS_OF)
  readonly asOf?: Instant;
}

const agingViewSchema = schema.object('AgingView', {
  buckets: list(shape({ fromDays: integer, toDays: nullable(integer), amount: money })),
});
export type AgingView = Shown<typeof agingViewSchema>;

export class GetAging extends defineQuery({
  name: 'GetAging',
  summary: "Sum what remains of an account's entries by their age",
  route: 'GET /accounts/{accountId}/aging',
  scopes: ['accounting:read'],
  params: GetAgingParams,
  result: agingViewSchema,
}) {}

export class GetBalanceParams extends GetAgingParams {
  @OptionalField(is.instant, KNOWN_AT)
  readonly knownAt?: Instant;
}

const balanceViewSchema = schema.object('BalanceView', { balance: money });
export type BalanceView = Shown<typeof balanceViewSchema>;

export class GetBalance extends defineQuery({
  name: 'GetBalance',
  summary: "Give an account's balance as of a date, as known at a time",
  route: 'GET /accounts/{accountId}/balance',
  scopes: ['accounting:read'],
  params: GetBalanceParams,
  result: balanceViewSchema,
}) {}

export class GetTrialBalanceParams extends PageParams {
  @OptionalField(is.instant, AS_OF)
  readonly asOf?: Instant;

  @OptionalField(is.instant, KNOWN_AT)
  readonly knownAt?: Instant;
}

const trialBalanceViewSchema = schema.object('TrialBalanceView', {
  accounts: list(shape({ id: text, name: text, type: schema.oneOf(ACCOUNT_TYPES), balance: money })),
  next: nullable(text),
  /** Over all accounts, not only this page's. */
  totals: list(shape({ currency: text, debits: money, credits: money })),
});
export type TrialBalanceView = Shown<typeof trialBalanceViewSchema>;

export class GetTrialBalance extends defineQuery({
  name: 'GetTrialBalance',
  summary: 'Give every balance on the balance sheet, and the totals of each currency',
  route: 'GET /trial-balance',
  scopes: ['accounting:read'],
  params: GetTrialBalanceParams,
  result: trialBalanceViewSchema,
}) {}
