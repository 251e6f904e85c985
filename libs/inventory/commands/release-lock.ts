import { defineCommand, is, OptionalField } from '@daybook/contract';
import type { FieldError, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { MAX_BLOCKADES } from '../domain/picking/gathering';
import { LockOrigin } from '../domain/streams';
import { LockBody } from '../fields';
import { releaseLock, viewOfLock } from '../steps/locks';
import { type LockView, lockViewSchema } from '../views/lock';

/** A lock's id, a colon and the blockade's number. */
const blockadeIdRule = is.line(140);

export class ReleaseLockBody extends LockBody {
  @OptionalField(is.listOf(blockadeIdRule, { min: 1, max: MAX_BLOCKADES }), 'All of them by default.')
  readonly blockadeIds?: readonly string[];

  @OptionalField(is.quantity, 'Taken from what it waits for, and then from its last blockades.')
  readonly quantity?: Quantity;

  static check({ blockadeIds, quantity }: ReleaseLockBody): FieldError[] {
    return blockadeIds && quantity
      ? [{ field: 'quantity', message: 'cannot be given together with blockadeIds' }]
      : [];
  }
}

export class ReleaseLock extends defineCommand({
  name: 'ReleaseLock',
  summary: 'Free what a lock holds, or some of its blockades',
  route: 'POST /locks/{lockId}/release',
  scopes: ['inventory:write'],
  needs: ({ lockId }) => [[LockOrigin, lockId]],
  body: ReleaseLockBody,
  result: lockViewSchema,
}) {}

@CommandHandler(ReleaseLock)
export class ReleaseLockHandler implements ICommandHandler<ReleaseLock> {
  async execute({ body, session }: ReleaseLock): Promise<Result<LockView>> {
    return (await releaseLock(session, body)).map((changed) => viewOfLock(session, changed));
  }
}
