import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import { type JsonObject, notFound, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideReversal } from '../domain/reversal';
import { Transaction } from '../domain/transaction';
import { TimedBody } from '../fields';
import { post, timesOf } from '../steps/post';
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
  result: transactionViewSchema,
}) {}

@CommandHandler(ReverseTransaction)
export class ReverseTransactionHandler implements ICommandHandler<ReverseTransaction> {
  async execute({ body, session }: ReverseTransaction): Promise<Result<TransactionView>> {
    const original = await session.load(Transaction, body.transactionId);
    if (!original) return notFound('transaction', body.transactionId);
    const id = await session.claimId(Transaction, body.id);
    if (!id.ok) return id;
    const header = { transactionId: id.value, ...timesOf(session, body), metadata: body.metadata };
    const accountIds = original.entries.map(({ data }) => data.accountId);
    const entryIds = original.entries.map(({ data }) => data.appliedTo ?? data.entryId);
    return post(session, accountIds, entryIds, (books, standing) =>
      decideReversal(books, original, header, standing),
    );
  }
}
