import { defineCommand, is, OptionalField } from '@daybook/contract';
import type { Instant, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Parcels } from '../domain/returns/parcels';
import { LockOrigin } from '../domain/streams';
import { APPLIES_AT, LockBody, scopesToName } from '../fields';
import { fulfilLock, viewOfLock } from '../steps/locks';
import { type LockView, lockViewSchema } from '../views/lock';

export class FulfilLockBody extends LockBody {
  @OptionalField(is.quantity, 'All that is held by default.')
  readonly quantity?: Quantity;

  @OptionalField(is.id, "With costing: the account that bears the cost, in place of the product's own.")
  readonly debitAccountId?: string;

  @OptionalField(is.instant, APPLIES_AT)
  readonly appliesAt?: Instant;
}

export class FulfilLock extends defineCommand({
  name: 'FulfilLock',
  summary: 'Ship what a lock holds, or confirm its booking',
  route: 'POST /locks/{lockId}/fulfil',
  scopes: ['inventory:write'],
  scopesFor: ({ debitAccountId }) => scopesToName(debitAccountId),
  needs: ({ lockId }) => [
    [LockOrigin, lockId],
    [Parcels, lockId],
  ],
  body: FulfilLockBody,
  result: lockViewSchema,
}) {}

@CommandHandler(FulfilLock)
export class FulfilLockHandler implements ICommandHandler<FulfilLock> {
  async execute({ body, session }: FulfilLock): Promise<Result<LockView>> {
    return (await fulfilLock(session, body)).map((changed) => viewOfLock(session, changed));
  }
}
