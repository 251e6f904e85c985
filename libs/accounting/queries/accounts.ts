import {
  defineQuery,
  Field,
  is,
  NamedListParams,
  OptionalField,
  PastParams,
  schema,
} from '@daybook/contract';
import { ACCOUNT_TYPES, type AccountType } from '../domain/events';
import { accountViewSchema } from '../views/account';

export class GetAccountParams extends PastParams {
  @Field(is.id)
  readonly accountId!: string;
}

export class GetAccount extends defineQuery({
  name: 'GetAccount',
  summary: 'Show an account, now or as it stood',
  route: 'GET /accounts/{accountId}',
  scopes: ['accounting:read'],
  params: GetAccountParams,
  result: accountViewSchema,
}) {}

export class ListAccountsParams extends NamedListParams {
  @OptionalField(is.oneOf(ACCOUNT_TYPES))
  readonly type?: AccountType;

  @OptionalField(is.currency)
  readonly currency?: string;

  @OptionalField(is.id)
  readonly group?: string;
}

export class ListAccounts extends defineQuery({
  name: 'ListAccounts',
  summary: 'List accounts',
  route: 'GET /accounts',
  scopes: ['accounting:read'],
  params: ListAccountsParams,
  result: schema.page(accountViewSchema),
}) {}
