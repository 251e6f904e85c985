import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type EventView, typesIn } from '@daybook/contract';
import type { History } from '@daybook/engine';

/** What a search holds at a time, and so what a live feed does while its client is slow. */
const BYTES_PER_READ = 1024 * 1024;

export interface EventSearch {
  readonly after: number;
  /** Fixed beforehand, so that the reads of all types end at the same place. */
  readonly upTo: number;
  readonly stream?: string;
  /** Names with commas between them. */
  readonly type?: string;
  readonly newestFirst?: boolean;
  /** How many the caller expects to take. */
  readonly limit: number;
}

type Log = Pick<History, 'eventPage'>;

/** Every matching event in order, read only as fast as they are taken. Each type is read by itself, and merged. */
export async function* searchEvents(log: Log, search: EventSearch): AsyncGenerator<EventView> {
  const wanted = search.type === undefined ? [undefined] : typesIn(search.type);
  const maxBytes = Math.ceil(BYTES_PER_READ / wanted.length);
  const sign = search.newestFirst ? -1 : 1;
  const heads: { readonly event: EventView; readonly rest: AsyncGenerator<EventView, undefined> }[] = [];
  const advance = async (rest: AsyncGenerator<EventView, undefined>): Promise<void> => {
    const { value: event } = await rest.next();
    if (event) heads.push({ event, rest });
  };
  for (const type of wanted) await advance(ofOneType(log, { ...search, type }, maxBytes));
  for (;;) {
    const first = heads.sort((a, b) => sign * (b.event.position - a.event.position)).pop();
    if (!first) return;
    yield first.event;
    await advance(first.rest);
  }
}

async function* ofOneType(
  log: Log,
  search: EventSearch,
  maxBytes: number,
): AsyncGenerator<EventView, undefined> {
  for (let { after, upTo } = search; after < upTo;) {
    const { events, isFull } = await log.eventPage({ ...search, after, upTo, maxBytes });
    yield* events;
    const last = events.at(-1);
    if (!last || !isFull) return;
    if (search.newestFirst) upTo = last.position - 1;
    else after = last.position;
    await yieldToEventLoop();
  }
}
