import { DEFAULT_PAGE_SIZE, type Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import {
  GetAvailability,
  type HoldView,
  InventoryEntry,
  ListBookings,
  vacanciesOf,
  type Vacancy,
} from '@daybook/inventory';
import { epochMsOf, instantAt, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { decodeCursor, encodeCursor, findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { holds } from '../collections';
import { inventoryProjection } from '../projection';
import { findEntry, noSuchEntry, unindexed } from './lookup';

/** Asks the aggregate's own calendars, so that it cannot disagree with a lock. */
@QueryHandler(GetAvailability)
export class GetAvailabilityHandler implements IQueryHandler<GetAvailability> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: GetAvailability): Promise<Result<Page<Vacancy>>> {
    const { productId, limit = DEFAULT_PAGE_SIZE } = params;
    const cursor = decodeCursor(params.cursor, ['number']);
    if (!cursor.ok) return cursor;
    const loaded = await this.engine.read(async (session) =>
      ok({ entry: await session.load(InventoryEntry, productId), now: session.now }),
    );
    return loaded.flatMap(({ entry, now }) => {
      if (!entry) return noSuchEntry(productId);
      const found = vacanciesOf(entry, params, now, Number(cursor.value?.[0] ?? 0), limit + 1);
      const [nextRank] = found[limit] ?? [];
      const items = found.slice(0, limit).map(([, vacancy]) => vacancy);
      return ok({ items, next: nextRank === undefined ? null : encodeCursor([nextRank]) });
    });
  }
}

@QueryHandler(ListBookings)
export class ListBookingsHandler implements IQueryHandler<ListBookings> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListBookings): Promise<Result<Page<HoldView>>> {
    const { productId, instanceId, from, to } = params;
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const entry = await findEntry(reader, productId);
      if (!entry.ok) return entry;
      const ofProduct = matching({ bookedProductId: productId });
      const where = matching(
        { bookedInstanceId: instanceId },
        instanceId === undefined ? ofProduct : unindexed(ofProduct),
        { field: 'from', gte: instantAt(epochMsOf(from) - entry.value.longestSlotMs), lt: to },
        { field: 'to', gt: from },
      );
      return findPage(
        reader,
        holds,
        { where, orderBy: ['from', 'position', 'number'] },
        params,
        ({ view }) => view,
      );
    });
  }
}
