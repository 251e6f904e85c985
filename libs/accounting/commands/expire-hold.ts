import { defineCommand, Field, is, schema } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Hold } from '../domain/hold';
import { expireHold } from '../steps/holds';

export class ExpireHoldBody {
  @Field(is.id)
  readonly holdId!: string;
}

export class ExpireHold extends defineCommand({
  name: 'ExpireHold',
  summary: 'Record that a hold has run out',
  scopes: ['accounting:write'],
  body: ExpireHoldBody,
  needs: ({ holdId }) => [[Hold, holdId]],
  result: schema.boolean,
}) {}

@CommandHandler(ExpireHold)
export class ExpireHoldHandler implements ICommandHandler<ExpireHold> {
  async execute({ body, session }: ExpireHold): Promise<Result<boolean>> {
    return ok(await expireHold(session, body.holdId));
  }
}
