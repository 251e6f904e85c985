import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { JsonObject, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Transaction } from '../domain/transaction';
import { TimedBody } from '../fields';
import { reverseTransaction } from '../steps/post';
import { type TransactionView, transactionViewSchema } from '../views/transaction';

export class ReverseTransactionBody extends TimedBody {
  @Field(is.id)
  readonly transactionId!: string;

  @OptionalField(is.id, "The reversal's own id.")
  readonly id?: string;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class ReverseTransaction extends defineCommand({
  name: 'ReverseTransaction',
  summary: 'Post the mirror of a transaction, once',
  route: 'POST /transactions/{transactionId}/reverse',
  creates: true,
  scopes: ['accounting:write'],
  body: ReverseTransactionBody,
  needs: ({ id, transactionId }) => [
    [Transaction, id],
    [Transaction, transactionId],
  ],
  result: transactionViewSchema,
}) {}

@CommandHandler(ReverseTransaction)
export class ReverseTransactionHandler implements ICommandHandler<ReverseTransaction> {
  execute({ body, session }: ReverseTransaction): Promise<Result<TransactionView>> {
    return reverseTransaction(session, body);
  }
}
