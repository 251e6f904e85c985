import { defineCommand, is, OptionalField } from '@daybook/contract';
import type { FieldError, Instant, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { LockOrigin } from '../domain/streams';
import { LockBody, TTL_WITH_EXPIRES_AT } from '../fields';
import { extendLock, viewOfLock } from '../steps/locks';
import { type LockView, lockViewSchema } from '../views/lock';

export class ExtendLockBody extends LockBody {
  @OptionalField(is.duration, 'Counted from now.')
  readonly ttl?: string;

  @OptionalField(is.instant)
  readonly expiresAt?: Instant;

  static check({ ttl, expiresAt }: ExtendLockBody): FieldError[] {
    if (ttl !== undefined) return expiresAt === undefined ? [] : [TTL_WITH_EXPIRES_AT];
    return expiresAt === undefined
      ? [{ field: 'ttl', message: 'is required unless expiresAt is given' }]
      : [];
  }
}

export class ExtendLock extends defineCommand({
  name: 'ExtendLock',
  summary: 'Set when a lock runs out',
  route: 'POST /locks/{lockId}/extend',
  scopes: ['inventory:write'],
  needs: ({ lockId }) => [[LockOrigin, lockId]],
  body: ExtendLockBody,
  result: lockViewSchema,
}) {}

@CommandHandler(ExtendLock)
export class ExtendLockHandler implements ICommandHandler<ExtendLock> {
  async execute({ body, session }: ExtendLock): Promise<Result<LockView>> {
    return (await extendLock(session, body)).map((changed) => viewOfLock(session, changed));
  }
}
