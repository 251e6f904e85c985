import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { JsonObject, Money, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Account } from '../domain/account';
import { Hold } from '../domain/hold';
import { TermBody } from '../fields';
import { holdFunds } from '../steps/holds';
import { type FundsHoldView, fundsHoldViewSchema } from '../views/hold';

export class HoldFundsBody extends TermBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly accountId!: string;

  @Field(is.money, 'Above zero.')
  readonly amount!: Money;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;
}

export class HoldFunds extends defineCommand({
  name: 'HoldFunds',
  summary: 'Set money aside for a debit to come',
  route: 'POST /holds',
  creates: true,
  scopes: ['accounting:write'],
  body: HoldFundsBody,
  needs: ({ id, accountId }) => [
    [Hold, id],
    [Account, accountId],
  ],
  result: fundsHoldViewSchema,
}) {}

@CommandHandler(HoldFunds)
export class HoldFundsHandler implements ICommandHandler<HoldFunds> {
  execute({ body, session }: HoldFunds): Promise<Result<FundsHoldView>> {
    return holdFunds(session, body);
  }
}
