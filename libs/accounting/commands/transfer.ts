import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { JsonObject, Money, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { TimedBody } from '../fields';
import { postingNeeds } from '../steps/load';
import { postTransaction } from '../steps/post';
import { type TransactionView, transactionViewSchema } from '../views/transaction';

export class TransferBody extends TimedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id, 'The account that is debited.')
  readonly from!: string;

  @Field(is.id, 'The account that is credited.')
  readonly to!: string;

  @Field(is.money, 'Above zero.')
  readonly amount!: Money;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class Transfer extends defineCommand({
  name: 'Transfer',
  summary: 'Move money from one account to another',
  route: 'POST /transfers',
  creates: true,
  scopes: ['accounting:write'],
  body: TransferBody,
  needs: ({ id, from, to }) => postingNeeds(id, [from, to]),
  result: transactionViewSchema,
}) {}

@CommandHandler(Transfer)
export class TransferHandler implements ICommandHandler<Transfer> {
  execute({ body, session }: Transfer): Promise<Result<TransactionView>> {
    const { id, from, to, amount, occurredAt, appliesAt, metadata } = body;
    return postTransaction(session, {
      id,
      type: 'TRANSFER',
      occurredAt,
      appliesAt,
      metadata,
      entries: [
        { accountId: from, type: 'DEBIT', amount },
        { accountId: to, type: 'CREDIT', amount },
      ],
    });
  }
}
