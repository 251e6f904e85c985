import type { Page } from '@daybook/contract';
import { History, type Moment } from '@daybook/engine';
import {
  entryView,
  entryViewAt,
  GetInventoryEntry,
  InventoryEntry,
  type InventoryEntryView,
  ListInventoryEntries,
  MAX_LISTED,
  noSuchEntry,
} from '@daybook/inventory';
import { type Instant, ok, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { containing } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type EntryDocument, inventoryEntries, productMetadata, resources } from '../collections';
import { inventoryProjection } from '../projection';
import { findEntry } from './lookup';

@QueryHandler(GetInventoryEntry)
export class GetInventoryEntryHandler implements IQueryHandler<GetInventoryEntry> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params, consistency }: GetInventoryEntry): Promise<Result<InventoryEntryView>> {
    const moment = await this.history.momentOf(params);
    if (!moment.ok) return moment;
    if (moment.value) return this.replay(params.productId, moment.value, params.knownAt);
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const entry = await findEntry(reader, params.productId);
      return entry.ok ? ok(await viewOf(reader, entry.value)) : entry;
    });
  }

  /** What had run out by then counts as such, even if that was recorded later. */
  private async replay(
    productId: string,
    { position, recordedAt }: Moment,
    knownAt: Instant = recordedAt,
  ): Promise<Result<InventoryEntryView>> {
    const { state, version } = await this.history.stateAt(InventoryEntry, productId, position);
    if (!state) return noSuchEntry(productId);
    const { now } = await this.history.present();
    return ok(entryViewAt(state, version, knownAt < now ? knownAt : now));
  }
}

@QueryHandler(ListInventoryEntries)
export class ListInventoryEntriesHandler implements IQueryHandler<ListInventoryEntries> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListInventoryEntries): Promise<Result<Page<InventoryEntryView>>> {
    const where = matching({ entryId: params.entryId }, ...containing(params.q));
    const having = productMetadata.having(params.metadata);
    return this.views.read(inventoryProjection, consistency, (reader) =>
      findPage(
        reader,
        inventoryEntries,
        { where, having, orderBy: ['position'], descending: params.newestFirst },
        params,
        (entry) => viewOf(reader, entry),
      ),
    );
  }
}

async function viewOf(reader: Reader, entry: EntryDocument): Promise<InventoryEntryView> {
  const mapped = await reader.find(resources, {
    where: matching({ mappedIn: entry.id }),
    orderBy: ['position'],
    limit: MAX_LISTED,
  });
  return entryView(
    entry.entryId,
    entry.product,
    entry,
    mapped.map(({ resourceId }) => resourceId),
  );
}
