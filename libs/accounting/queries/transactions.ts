import { defineQuery, Field, is, MetadataListParams, OptionalField, schema } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { transactionTypeRule } from '../fields';
import { transactionViewSchema } from '../views/transaction';

export class GetTransactionParams {
  @Field(is.id)
  readonly transactionId!: string;
}

export class GetTransaction extends defineQuery({
  name: 'GetTransaction',
  summary: 'Show a transaction',
  route: 'GET /transactions/{transactionId}',
  scopes: ['accounting:read'],
  params: GetTransactionParams,
  result: transactionViewSchema,
}) {}

export class ListTransactionsParams extends MetadataListParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(transactionTypeRule)
  readonly type?: string;

  @OptionalField(is.instant, 'Only transactions that apply at this instant or later.')
  readonly from?: Instant;

  @OptionalField(is.instant, 'Only transactions that apply before this instant.')
  readonly to?: Instant;
}

export class ListTransactions extends defineQuery({
  name: 'ListTransactions',
  summary: 'List transactions in the order of posting',
  route: 'GET /transactions',
  scopes: ['accounting:read'],
  params: ListTransactionsParams,
  result: schema.page(transactionViewSchema),
}) {}
