import { defineCommand, Field, is } from '@daybook/contract';
import type { FieldError, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Hold } from '../domain/hold';
import { TermBody } from '../fields';
import { extendHold } from '../steps/holds';
import { type FundsHoldView, fundsHoldViewSchema } from '../views/hold';

export class ExtendHoldBody extends TermBody {
  @Field(is.id)
  readonly holdId!: string;

  static override check(body: TermBody): FieldError[] {
    return (body.ttl ?? body.expiresAt) === undefined
      ? [{ field: 'ttl', message: 'is required unless expiresAt is given' }]
      : super.check(body);
  }
}

export class ExtendHold extends defineCommand({
  name: 'ExtendHold',
  summary: 'Give a hold a new end',
  route: 'POST /holds/{holdId}/extend',
  scopes: ['accounting:write'],
  body: ExtendHoldBody,
  needs: ({ holdId }) => [[Hold, holdId]],
  result: fundsHoldViewSchema,
}) {}

@CommandHandler(ExtendHold)
export class ExtendHoldHandler implements ICommandHandler<ExtendHold> {
  execute({ body, session }: ExtendHold): Promise<Result<FundsHoldView>> {
    return extendHold(session, body);
  }
}
