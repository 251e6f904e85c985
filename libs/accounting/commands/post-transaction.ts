import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { FieldError, JsonObject, Money, Result, Validity } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { MAX_ENTRIES } from '../domain/draft';
import { ENTRY_TYPES, type EntryType } from '../domain/events';
import { ALLOCATION_ORDERS, type AllocationOrder } from '../domain/open-items';
import { entryIdRule, TimedBody, transactionTypeRule } from '../fields';
import { postingNeeds } from '../steps/load';
import { postTransaction } from '../steps/post';
import { type TransactionView, transactionViewSchema } from '../views/transaction';

export class EntryBody {
  @Field(is.id)
  readonly accountId!: string;

  @Field(is.oneOf(ENTRY_TYPES))
  readonly type!: EntryType;

  @Field(is.money, 'Above zero.')
  readonly amount!: Money;

  @OptionalField(is.validity, 'When other entries may settle this one.')
  readonly validity?: Validity;

  @OptionalField(entryIdRule, 'The entry that this one settles.')
  readonly appliedTo?: string;

  @OptionalField(
    is.oneOf(ALLOCATION_ORDERS),
    "Settles the account's open entries of the other side, in this order.",
  )
  readonly allocate?: AllocationOrder;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;

  static check({ appliedTo, allocate }: EntryBody): FieldError[] {
    return appliedTo !== undefined && allocate
      ? [{ field: 'allocate', message: 'cannot be given together with appliedTo' }]
      : [];
  }
}

export class PostTransactionBody extends TimedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(transactionTypeRule, 'Free text, such as `sale`.')
  readonly type!: string;

  @OptionalField(is.metadata, 'Inherited by every entry.')
  readonly metadata?: JsonObject;

  @Field(is.listOf(is.object(EntryBody), { min: 1, max: MAX_ENTRIES }))
  readonly entries!: readonly EntryBody[];
}

export class PostTransaction extends defineCommand({
  name: 'PostTransaction',
  summary: 'Post entries that balance in each currency',
  route: 'POST /transactions',
  creates: true,
  scopes: ['accounting:write'],
  body: PostTransactionBody,
  needs: ({ id, entries }) =>
    postingNeeds(
      id,
      entries.map(({ accountId }) => accountId),
    ),
  result: transactionViewSchema,
}) {}

@CommandHandler(PostTransaction)
export class PostTransactionHandler implements ICommandHandler<PostTransaction> {
  execute({ body, session }: PostTransaction): Promise<Result<TransactionView>> {
    return postTransaction(session, body);
  }
}
