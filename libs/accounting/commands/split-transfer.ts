import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import {
  type Decimal,
  type FieldError,
  type JsonObject,
  type Money,
  present,
  type Result,
} from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { MAX_ENTRIES } from '../domain/draft';
import { checkAmount } from '../domain/posting';
import { TimedBody } from '../fields';
import { loadUncontrolled, postingNeeds } from '../steps/load';
import { postTransaction } from '../steps/post';
import { type TransactionView, transactionViewSchema } from '../views/transaction';

export class ShareBody {
  @Field(is.id)
  readonly accountId!: string;

  @Field(is.decimal, 'Zero or more. Only the proportions count.')
  readonly share!: Decimal;

  static check({ share }: ShareBody): FieldError[] {
    return share.isNegative() ? [{ field: 'share', message: 'must not be negative' }] : [];
  }
}

export class SplitTransferBody extends TimedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id, 'The account that is debited.')
  readonly from!: string;

  @Field(is.money, 'Above zero.')
  readonly amount!: Money;

  @Field(is.listOf(is.object(ShareBody), { min: 1, max: MAX_ENTRIES - 1 }), 'The accounts that are credited.')
  readonly to!: readonly ShareBody[];

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class SplitTransfer extends defineCommand({
  name: 'SplitTransfer',
  summary: 'Move money from one account to several, by shares',
  route: 'POST /transfers/split',
  creates: true,
  scopes: ['accounting:write'],
  body: SplitTransferBody,
  needs: ({ id, from, to }) => postingNeeds(id, [from, ...to.map(({ accountId }) => accountId)]),
  result: transactionViewSchema,
}) {}

@CommandHandler(SplitTransfer)
export class SplitTransferHandler implements ICommandHandler<SplitTransfer> {
  async execute({ body, session }: SplitTransfer): Promise<Result<TransactionView>> {
    const { id, from, amount, to, occurredAt, appliesAt, metadata } = body;
    // Also those whose part will be zero, so that a mistake does not depend on the amount.
    for (const { accountId } of to) {
      const checked = (await loadUncontrolled(session, accountId)).flatMap((account) =>
        checkAmount(account, amount),
      );
      if (!checked.ok) return checked;
    }
    const parts = amount.spread(to.map(({ share }) => share));
    const credits = to
      .map(
        ({ accountId }, at) => ({ accountId, type: 'CREDIT', amount: present(parts[at], 'a part') }) as const,
      )
      .filter((credit) => !credit.amount.amount.isZero());
    const entries = [{ accountId: from, type: 'DEBIT', amount } as const, ...credits];
    return postTransaction(session, { id, type: 'TRANSFER', occurredAt, appliesAt, metadata, entries });
  }
}
