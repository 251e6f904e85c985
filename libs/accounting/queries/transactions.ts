import { defineQuery, Field, is, OptionalField, PageParams, schema } from '@daybook/contract';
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

export class ListTransactionsParams extends PageParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(transactionTypeRule)
  readonly type?: string;

  @OptionalField(is.boolean)
  readonly newestFirst?: boolean;
}

export class ListTransactions extends defineQuery({
  name: 'ListTransactions',
  summary: 'List transactions in the order of posting',
  route: 'GET /transactions',
  scopes: ['accounting:read'],
  params: ListTransactionsParams,
  result: schema.page(transactionViewSchema),
}) {}
