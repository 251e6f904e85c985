import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { Money, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Hold } from '../domain/hold';
import { releaseHold } from '../steps/holds';
import { type FundsHoldView, fundsHoldViewSchema } from '../views/hold';

export class ReleaseHoldBody {
  @Field(is.id)
  readonly holdId!: string;

  @OptionalField(is.money, 'All that remains by default.')
  readonly amount?: Money;
}

export class ReleaseHold extends defineCommand({
  name: 'ReleaseHold',
  summary: 'Free a hold, or a part of it',
  route: 'POST /holds/{holdId}/release',
  scopes: ['accounting:write'],
  body: ReleaseHoldBody,
  needs: ({ holdId }) => [[Hold, holdId]],
  result: fundsHoldViewSchema,
}) {}

@CommandHandler(ReleaseHold)
export class ReleaseHoldHandler implements ICommandHandler<ReleaseHold> {
  execute({ body, session }: ReleaseHold): Promise<Result<FundsHoldView>> {
    return releaseHold(session, body);
  }
}
