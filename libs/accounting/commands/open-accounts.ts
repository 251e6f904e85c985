import { defineCommand, Field, is, OptionalField, schema, type Shown } from '@daybook/contract';
import { type Decimal, type Instant, Money, ok, present, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Account } from '../domain/account';
import { MAX_ENTRIES } from '../domain/draft';
import type { EntryRequest } from '../domain/posting';
import { openAccounts } from '../steps/open';
import { postTransaction } from '../steps/post';
import { OpenAccountBody } from './open-account';

export class AccountWithBalance extends OpenAccountBody {
  @OptionalField(is.decimal, 'Positive for a credit, negative for a debit.')
  readonly initialBalance?: Decimal;
}

export class OpenAccountsBody {
  @Field(is.listOf(is.object(AccountWithBalance), { min: 1, max: MAX_ENTRIES }))
  readonly accounts!: readonly AccountWithBalance[];

  @OptionalField(is.instant, 'From when the initial balances count. Now by default.')
  readonly appliesAt?: Instant;
}

const openedAccountsSchema = schema.object('OpenedAccounts', {
  ids: schema.list(schema.text),
  /** Null if no account has an initial balance. */
  transactionId: schema.nullable(schema.text),
});
export type OpenedAccounts = Shown<typeof openedAccountsSchema>;

export class OpenAccounts extends defineCommand({
  name: 'OpenAccounts',
  summary: 'Open accounts with their initial balances, all or none',
  route: 'POST /accounts/bulk',
  creates: true,
  scopes: ['accounting:write'],
  body: OpenAccountsBody,
  needs: ({ accounts }) => accounts.map(({ id }) => [Account, id]),
  result: openedAccountsSchema,
}) {}

@CommandHandler(OpenAccounts)
export class OpenAccountsHandler implements ICommandHandler<OpenAccounts> {
  async execute({ body: { accounts, appliesAt }, session }: OpenAccounts): Promise<Result<OpenedAccounts>> {
    const opened = await openAccounts(session, accounts);
    if (!opened.ok) return opened;
    const ids = opened.value;
    const entries = accounts.flatMap(({ initialBalance: balance, currency }, index): EntryRequest[] => {
      if (!balance || balance.isZero()) return [];
      const accountId = present(ids[index], 'the id');
      return [
        {
          accountId,
          type: balance.isNegative() ? 'DEBIT' : 'CREDIT',
          amount: new Money(balance.abs(), currency),
        },
      ];
    });
    if (entries.length === 0) return ok({ ids, transactionId: null });
    const posted = await postTransaction(session, { type: 'INITIALIZATION', appliesAt, entries });
    return posted.map(({ id }) => ({ ids, transactionId: id }));
  }
}
