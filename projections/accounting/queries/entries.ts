import { type EntryView, GetEntry, ListEntries } from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage } from '../../runner/paging';
import { Views } from '../../runner/views';
import { entries } from '../collections';
import { accountingProjection } from '../projection';
import { entriesFor } from './entry-search';
import { entryViewer } from './entry-views';

@QueryHandler(GetEntry)
export class GetEntryHandler implements IQueryHandler<GetEntry> {
  constructor(private readonly views: Views) {}

  execute({ params: { entryId }, consistency }: GetEntry): Promise<Result<EntryView>> {
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const entry = await reader.get(entries, entryId);
      return entry ? ok(await entryViewer(reader)(entry)) : notFound('entry', entryId);
    });
  }
}

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListEntries): Promise<Result<Page<EntryView>>> {
    const listing = { ...entriesFor(params), orderBy: ['position'], descending: params.newestFirst } as const;
    return this.views.read(accountingProjection, consistency, (reader) =>
      findPage(reader, entries, listing, params, entryViewer(reader)),
    );
  }
}
