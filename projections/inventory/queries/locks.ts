import type { Page } from '@daybook/contract';
import { GetLock, ListLocks, lockView, type LockView } from '@daybook/inventory';
import { type Condition, notFound, ok, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during, unindexed } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type LockDocument, lockMetadata, locks } from '../collections';
import { inventoryProjection } from '../projection';
import { locationsOf } from './lookup';

const STILL_OPEN: Condition = { field: 'status', in: ['ACTIVE', 'WAITING'] };

@QueryHandler(GetLock)
export class GetLockHandler implements IQueryHandler<GetLock> {
  constructor(private readonly views: Views) {}

  execute({ params: { lockId }, consistency }: GetLock): Promise<Result<LockView>> {
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const lock = await reader.get(locks, lockId);
      return lock ? ok(await viewOf(reader, lock)) : notFound('lock', lockId);
    });
  }
}

@QueryHandler(ListLocks)
export class ListLocksHandler implements IQueryHandler<ListLocks> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListLocks): Promise<Result<Page<LockView>>> {
    const { productId, owner, status, expiresBefore, newestFirst } = params;
    const ending = expiresBefore ? [STILL_OPEN, ...during('expiresAt', { to: expiresBefore })] : [];
    const broad = matching({ productId, status }, ...ending);
    const where = owner === undefined ? broad : matching({ owner }, unindexed(broad));
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(
        reader,
        locks,
        {
          where,
          having: lockMetadata.having(params.metadata),
          orderBy: expiresBefore ? ['expiresAt', 'position'] : ['position'],
          descending: newestFirst,
        },
        params,
        (lock) => viewOf(reader, lock),
      ),
    );
  }
}

async function viewOf(reader: Reader, lock: LockDocument): Promise<LockView> {
  return lockView(lock, lock, await locationsOf(reader, lock.blockades));
}
