import { defineCommand, is, OptionalField } from '@daybook/contract';
import type { Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideFulfilment, emptiedBy } from '../domain/locks/fulfilment';
import { LockBody } from '../fields';
import { changeLock } from '../steps/change';
import { openLock } from '../steps/open';
import { removeWithContents } from '../steps/packages';
import { type LockView, lockViewSchema } from '../views/lock';

export class FulfilLockBody extends LockBody {
  @OptionalField(is.quantity, 'All that is held by default.')
  readonly quantity?: Quantity;
}

export class FulfilLock extends defineCommand({
  name: 'FulfilLock',
  summary: 'Ship what a lock holds, or confirm its booking',
  route: 'POST /locks/{lockId}/fulfil',
  scopes: ['inventory:write'],
  body: FulfilLockBody,
  result: lockViewSchema,
}) {}

@CommandHandler(FulfilLock)
export class FulfilLockHandler implements ICommandHandler<FulfilLock> {
  async execute({ body, session }: FulfilLock): Promise<Result<LockView>> {
    const opened = await openLock(session, body);
    if (!opened.ok) return opened;
    const { entry, lock } = opened.value;
    const fulfilment = decideFulfilment(entry, lock, body.quantity, session.now);
    const view = await changeLock(session, opened.value, fulfilment);
    if (fulfilment.ok)
      await removeWithContents(session, entry, emptiedBy(entry, fulfilment.value), 'FULFILLED');
    return view;
  }
}
