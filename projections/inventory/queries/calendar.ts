import type { Page } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import {
  checkLocation,
  GetAvailability,
  type HoldView,
  ListBookings,
  loadOffer,
  vacanciesOf,
  type Vacancy,
} from '@daybook/inventory';
import { Budget, epochMsOf, instantAt, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { unindexed, withFeatures } from '../../runner/filters';
import { decodeCursor, findPage, matching, PageFiller } from '../../runner/paging';
import { Views } from '../../runner/views';
import { holds } from '../collections';
import { inventoryProjection } from '../projection';
import { findEntry, located } from './lookup';

/** Asks the aggregate's own calendars, so that it cannot disagree with a lock. */
@QueryHandler(GetAvailability)
export class GetAvailabilityHandler implements IQueryHandler<GetAvailability> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: GetAvailability): Promise<Result<Page<Vacancy>>> {
    const { productId, from, to, location, features } = params;
    const cursor = decodeCursor(params.cursor, ['string']);
    if (!cursor.ok) return cursor;
    const offer = await this.engine.read(async (session) => {
      const place = await checkLocation(session, location);
      const loaded = place.ok ? await loadOffer(session, productId, params, params.ignoreLockId) : place;
      return loaded.map((stock) => ({ ...stock, now: session.now }));
    });
    return offer.map(({ entry, past, now }) => {
      const wish = { location, criteria: features && { all: withFeatures(features) } };
      const search = { now, past, budget: new Budget(), fromRank: cursor.value && String(cursor.value[0]) };
      const page = new PageFiller<Vacancy>(params.limit);
      for (const [rank, vacancy] of vacanciesOf(entry, { from, to }, wish, search)) {
        if (page.isFull || search.budget.spent > search.budget.left) return page.endingAt([rank]);
        if (vacancy.free !== '0') page.add(vacancy);
      }
      return page.endingAt(undefined);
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
      const listing = {
        where,
        orderBy: ['from', 'position', 'number'] as const,
        descending: params.newestFirst,
      };
      const page = await findPage(reader, holds, listing, params, ({ view }) => view);
      return page.ok ? ok({ ...page.value, items: await located(reader, page.value.items) }) : page;
    });
  }
}
