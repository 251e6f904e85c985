import { DEFAULT_PAGE_SIZE, type EventView, ListEvents, type Page } from '@daybook/contract';
import { History } from '@daybook/engine';
import { ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { decodeCursor, PageFiller } from '../runner/paging';
import { searchEvents } from './event-search';

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly history: History) {}

  async execute({ params }: ListEvents): Promise<Result<Page<EventView>>> {
    const { after = 0, stream, type, newestFirst = false, limit = DEFAULT_PAGE_SIZE } = params;
    const cursor = decodeCursor(params.cursor, ['number']);
    if (!cursor.ok) return cursor;
    const seen = cursor.value?.[0] as number | undefined;
    const { head } = await this.history.present();
    const range = newestFirst
      ? { after, upTo: Math.min(head, (seen ?? Infinity) - 1) }
      : { after: Math.max(after, seen ?? 0), upTo: head };
    const page = new PageFiller<EventView>(limit);
    let reached = 0;
    for await (const event of searchEvents(this.history, {
      ...range,
      stream,
      type,
      newestFirst,
      limit: limit + 1,
    })) {
      if (page.isFull) return ok(page.endingAt([reached]));
      page.add(event);
      reached = event.position;
    }
    return ok(page.endingAt(undefined));
  }
}
