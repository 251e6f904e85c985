import { defineCommand, is, OptionalField } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideRelease } from '../domain/locks/locking';
import { MAX_BLOCKADES } from '../domain/picking/picking';
import { LockBody } from '../fields';
import { changeLock } from '../steps/change';
import { openLock } from '../steps/open';
import { type LockView, lockViewSchema } from '../views/lock';

/** A lock's id, a colon and the blockade's number. */
const blockadeIdRule = is.line(140);

export class ReleaseLockBody extends LockBody {
  @OptionalField(is.listOf(blockadeIdRule, { min: 1, max: MAX_BLOCKADES }), 'All of them by default.')
  readonly blockadeIds?: readonly string[];
}

export class ReleaseLock extends defineCommand({
  name: 'ReleaseLock',
  summary: 'Free what a lock holds, or some of its blockades',
  route: 'POST /locks/{lockId}/release',
  scopes: ['inventory:write'],
  body: ReleaseLockBody,
  result: lockViewSchema,
}) {}

@CommandHandler(ReleaseLock)
export class ReleaseLockHandler implements ICommandHandler<ReleaseLock> {
  async execute({ body, session }: ReleaseLock): Promise<Result<LockView>> {
    const opened = await openLock(session, body);
    if (!opened.ok) return opened;
    const { entry, lock } = opened.value;
    return changeLock(session, opened.value, decideRelease(entry, lock, body.blockadeIds));
  }
}
