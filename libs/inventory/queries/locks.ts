import { defineQuery, ExpiringListParams, Field, is, OptionalField, schema } from '@daybook/contract';
import { LOCK_STATUSES, type LockStatus } from '../domain/locks/lock';
import { lockViewSchema } from '../views/lock';

export class GetLockParams {
  @Field(is.id)
  readonly lockId!: string;
}

export class GetLock extends defineQuery({
  name: 'GetLock',
  summary: 'Show a lock',
  route: 'GET /locks/{lockId}',
  scopes: ['inventory:read'],
  params: GetLockParams,
  result: lockViewSchema,
}) {}

export class ListLocksParams extends ExpiringListParams {
  @OptionalField(is.id)
  readonly productId?: string;

  @OptionalField(is.id)
  readonly owner?: string;

  @OptionalField(is.oneOf(LOCK_STATUSES))
  readonly status?: LockStatus;
}

export class ListLocks extends defineQuery({
  name: 'ListLocks',
  summary: 'List locks',
  route: 'GET /locks',
  scopes: ['inventory:read'],
  params: ListLocksParams,
  result: schema.page(lockViewSchema),
}) {}
