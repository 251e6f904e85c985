import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { JsonObject, Money, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Hold } from '../domain/hold';
import { TimedBody } from '../fields';
import { captureHold } from '../steps/holds';
import { postingNeeds } from '../steps/load';
import { type TransactionView, transactionViewSchema } from '../views/transaction';

export class CaptureHoldBody extends TimedBody {
  @Field(is.id)
  readonly holdId!: string;

  @Field(is.id, 'The account that is credited.')
  readonly to!: string;

  @OptionalField(is.money, 'All that remains by default.')
  readonly amount?: Money;

  @OptionalField(is.boolean, 'Goes on holding the rest, which is otherwise freed.')
  readonly keepRest?: boolean;

  @OptionalField(is.id, "The capture's own id.")
  readonly transactionId?: string;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class CaptureHold extends defineCommand({
  name: 'CaptureHold',
  summary: 'Pay out of a hold',
  route: 'POST /holds/{holdId}/capture',
  creates: true,
  scopes: ['accounting:write'],
  body: CaptureHoldBody,
  needs: ({ holdId, transactionId, to }) => [[Hold, holdId], ...postingNeeds(transactionId, [to])],
  result: transactionViewSchema,
}) {}

@CommandHandler(CaptureHold)
export class CaptureHoldHandler implements ICommandHandler<CaptureHold> {
  execute({ body, session }: CaptureHold): Promise<Result<TransactionView>> {
    const { transactionId: id, to, occurredAt, appliesAt, metadata } = body;
    return captureHold(session, body, (amount) => ({
      id,
      type: 'CAPTURE',
      occurredAt,
      appliesAt,
      metadata,
      entries: [{ accountId: to, type: 'CREDIT', amount }],
    }));
  }
}
