import type { Page } from '@daybook/contract';
import { GetLock, ListLocks, lockView, type LockView } from '@daybook/inventory';
import { notFound, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { locks } from '../collections';
import { inventoryProjection } from '../projection';
import { unindexed } from './lookup';

@QueryHandler(GetLock)
export class GetLockHandler implements IQueryHandler<GetLock> {
  constructor(private readonly views: Views) {}

  execute({ params: { lockId }, consistency }: GetLock): Promise<Result<LockView>> {
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const lock = await reader.get(locks, lockId);
      return lock ? ok(lockView(lock, lock)) : notFound('lock', lockId);
    });
  }
}

@QueryHandler(ListLocks)
export class ListLocksHandler implements IQueryHandler<ListLocks> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListLocks): Promise<Result<Page<LockView>>> {
    const { productId, owner, status, newestFirst } = params;
    const broad = matching({ productId, status });
    const where = owner === undefined ? broad : matching({ owner }, unindexed(broad));
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(reader, locks, { where, orderBy: ['position'], descending: newestFirst }, params, (lock) =>
        lockView(lock, lock),
      ),
    );
  }
}
