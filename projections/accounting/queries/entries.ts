import { type EntryView, GetEntry, ListEntries } from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { entries, entryViewOf } from '../collections';
import { accountingProjection } from '../projection';

@QueryHandler(GetEntry)
export class GetEntryHandler implements IQueryHandler<GetEntry> {
  constructor(private readonly views: Views) {}

  async execute({ params: { entryId }, consistency }: GetEntry): Promise<Result<EntryView>> {
    const entry = await this.views.read(accountingProjection, consistency, (reader) =>
      reader.get(entries, entryId),
    );
    return entry ? ok(entryViewOf(entry)) : notFound('entry', entryId);
  }
}

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListEntries): Promise<Result<Page<EntryView>>> {
    const { accountId, appliedTo, from, to, newestFirst } = params;
    const period = (from ?? to) ? [{ field: 'appliesAt', gte: from, lt: to }] : [];
    const where = matching({ accountId, appliedTo }, ...period);
    return this.views.read(accountingProjection, consistency, (reader) =>
      findPage(
        reader,
        entries,
        { where, orderBy: ['position'], descending: newestFirst },
        params,
        entryViewOf,
      ),
    );
  }
}
