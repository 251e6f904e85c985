import {
  DEFAULT_PAGE_SIZE,
  defineQuery,
  type EventView,
  eventViewSchema,
  is,
  OptionalField,
  type Page,
  PageParams,
  schema,
} from '@daybook/contract';
import { History } from '@daybook/engine';
import { ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { decodeCursor, encodeCursor } from '../runner/paging';

export class ListEventsParams extends PageParams {
  @OptionalField(is.integer(0), 'Only events after this position.')
  readonly after?: number;

  @OptionalField(is.line(300), 'Such as `account-cash` or `inventory-laptop`.')
  readonly stream?: string;

  @OptionalField(is.id)
  readonly type?: string;

  @OptionalField(is.boolean)
  readonly newestFirst?: boolean;
}

export class ListEvents extends defineQuery({
  name: 'ListEvents',
  summary: 'Read the log',
  route: 'GET /events',
  scopes: ['audit'],
  params: ListEventsParams,
  result: schema.page(eventViewSchema),
}) {}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly history: History) {}

  async execute({ params }: ListEvents): Promise<Result<Page<EventView>>> {
    const { after = 0, stream, type, newestFirst = false, limit = DEFAULT_PAGE_SIZE } = params;
    const cursor = decodeCursor(params.cursor, ['number']);
    if (!cursor.ok) return cursor;
    const seen = cursor.value?.[0] as number | undefined;
    const range =
      seen === undefined
        ? { after }
        : newestFirst
          ? { after, upTo: Math.max(seen - 1, 0) }
          : { after: Math.max(after, seen) };
    const events = await this.history.events({ ...range, stream, type, newestFirst, limit: limit + 1 });
    const last = events.length > limit ? events[limit - 1] : undefined;
    return ok({ items: events.slice(0, limit), next: last ? encodeCursor([last.position]) : null });
  }
}
