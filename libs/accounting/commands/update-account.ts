import { ClearableField, defineCommand, Field, is, OptionalField, schema } from '@daybook/contract';
import { type Decimal, formatDecimal, type JsonObject, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Account, decideUpdate } from '../domain/account';
import { accountingEvents } from '../domain/streams';
import { loadAccount } from '../steps/load';

export class UpdateAccountBody {
  @Field(is.id)
  readonly accountId!: string;

  @OptionalField(is.id)
  readonly name?: string;

  @ClearableField(is.decimal, '`null` removes the limit.')
  readonly minBalance?: Decimal | null;

  @ClearableField(is.decimal, '`null` removes the limit.')
  readonly maxBalance?: Decimal | null;

  @OptionalField(is.metadata, "Replaces the account's metadata.")
  readonly metadata?: JsonObject;

  @ClearableField(is.id, '`null` takes it out of its group.')
  readonly group?: string | null;

  @OptionalField(is.version)
  readonly expectedVersion?: number;
}

export class UpdateAccount extends defineCommand({
  name: 'UpdateAccount',
  summary: "Change an account's name, group, limits or metadata",
  route: 'PATCH /accounts/{accountId}',
  scopes: ['accounting:write'],
  body: UpdateAccountBody,
  needs: ({ accountId }) => [[Account, accountId]],
  result: schema.id,
}) {}

@CommandHandler(UpdateAccount)
export class UpdateAccountHandler implements ICommandHandler<UpdateAccount> {
  async execute({ body, session }: UpdateAccount): Promise<Result<{ readonly id: string }>> {
    const { accountId, name, group, minBalance, maxBalance, metadata } = body;
    const account = await loadAccount(session, accountId);
    if (!account.ok) return account;
    const events = (await session.expectVersion(Account, accountId, body.expectedVersion)).flatMap(() =>
      decideUpdate(account.value, {
        name,
        group,
        minBalance: minBalance && formatDecimal(minBalance),
        maxBalance: maxBalance && formatDecimal(maxBalance),
        metadata,
      }),
    );
    if (!events.ok) return events;
    await session.record(accountingEvents, events.value);
    return ok({ id: accountId });
  }
}
