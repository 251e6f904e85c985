import { defineCommand, Field, is, OptionalField, schema } from '@daybook/contract';
import { type Decimal, type JsonObject, present, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Account } from '../domain/account';
import { ACCOUNT_TYPES, type AccountType } from '../domain/events';
import { openAccounts } from '../steps/open';

export class OpenAccountBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly name!: string;

  @Field(is.oneOf(ACCOUNT_TYPES))
  readonly type!: AccountType;

  @Field(is.currency)
  readonly currency!: string;

  @OptionalField(is.decimal)
  readonly minBalance?: Decimal;

  @OptionalField(is.decimal)
  readonly maxBalance?: Decimal;

  @OptionalField(is.boolean, 'Keeps a list of unsettled entries, which `allocate` needs.')
  readonly openItems?: boolean;

  @OptionalField(is.id, 'Makes the account compensate its expired entries by itself, against this one.')
  readonly compensationAccountId?: string;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;

  @OptionalField(is.id, 'The name under which statements sum it with others.')
  readonly group?: string;
}

export class OpenAccount extends defineCommand({
  name: 'OpenAccount',
  summary: 'Open an account',
  route: 'POST /accounts',
  creates: true,
  scopes: ['accounting:write'],
  body: OpenAccountBody,
  needs: ({ id }) => [[Account, id]],
  result: schema.id,
}) {}

@CommandHandler(OpenAccount)
export class OpenAccountHandler implements ICommandHandler<OpenAccount> {
  async execute({ body, session }: OpenAccount): Promise<Result<{ readonly id: string }>> {
    return (await openAccounts(session, [body])).map(([id]) => ({ id: present(id, 'the id') }));
  }
}
