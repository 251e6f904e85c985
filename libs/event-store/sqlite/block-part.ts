import { LRUCache } from 'lru-cache';
import type { Commit } from '../commit';
import { DamagedLog } from '../errors';
import type { StoredEvent } from '../event-store';
import {
  type Block,
  type BlockEvent,
  eventsIn,
  listingOfStream,
  listingOfType,
  MAX_BLOCK_EVENTS,
} from './block';
import type { Sql } from './database';
import type { EventRange, LogPart } from './log-part';

const CACHED_LENGTH = 8 * 1024 * 1024;

type Listing = [last: number, events: number];

/** The commits that are stored in blocks. */
export class BlockPart implements LogPart {
  /** By `last`. A block never changes, and the streams that are read together mostly share theirs. */
  private readonly recent = new LRUCache<number, BlockEvent[]>({
    maxSize: CACHED_LENGTH,
    sizeCalculation: (events) =>
      events.reduce(
        (sum, { header, body, closing }) =>
          sum + header.length + body.length + (closing?.receipts.length ?? 0),
        1,
      ),
  });

  constructor(
    private readonly sql: Sql,
    /** Where the part before this one ends. */
    private readonly start: number,
  ) {}

  head(): number {
    return this.sql('SELECT coalesce(max(last), 0) FROM blocks').pluck().get() as number;
  }

  *commits(after: number): Generator<Commit> {
    const head = this.head();
    const [next] = this.eventsAt(between(Math.max(after, this.start) + 1, head));
    if (!next) return;
    let events: string[] = [];
    for (const { first, header, body, closing } of this.eventsAt(between(next.first, head))) {
      events.push(body);
      if (!closing) continue;
      yield { first, header, events, receipts: closing.receipts, hash: closing.hash };
      events = [];
    }
  }

  *events(range: EventRange): Generator<StoredEvent> {
    for (const { position, header, body } of this.eventsAt(this.matching(range)))
      yield { position, header, body };
  }

  streamHead(stream: string, upTo: number): number | undefined {
    // Most streams that are asked for are unused keys and ids, and this finds that out fastest.
    if (
      this.sql('SELECT 1 FROM listings WHERE name = ? LIMIT 1').pluck().get(listingOfStream(stream)) ===
      undefined
    )
      return undefined;
    const [position] = this.listed(listingOfStream(stream), undefined, { after: 0, upTo, newestFirst: true });
    return position;
  }

  private matching(range: EventRange): Iterable<number> {
    const { after, upTo, stream, type, newestFirst } = range;
    const ofType = type === undefined ? undefined : listingOfType(type);
    if (stream !== undefined) return this.listed(listingOfStream(stream), ofType, range);
    if (ofType !== undefined) return this.listed(ofType, undefined, range);
    return between(Math.max(after, this.start) + 1, Math.min(upTo, this.head()), newestFirst);
  }

  /** The positions that are listed under a name, and under the other too if there is one. */
  private *listed(
    name: string,
    other: string | undefined,
    { after, upTo, newestFirst }: EventRange,
  ): Generator<number> {
    const query = `
      SELECT a.last, a.events ${other === undefined ? 'FROM listings a' : '& b.events FROM listings a CROSS JOIN listings b ON b.name = :other AND b.last = a.last'}
      WHERE a.name = :name AND a.last > :after AND a.last < :upTo + ${MAX_BLOCK_EVENTS}
      ORDER BY a.last ${newestFirst ? 'DESC' : ''}`;
    for (const [last, events] of this.sql(query)
      .raw()
      .iterate({ name, other, after, upTo }) as Iterable<Listing>) {
      for (let nth = 0; nth < MAX_BLOCK_EVENTS; nth++) {
        const bit = newestFirst ? nth : MAX_BLOCK_EVENTS - 1 - nth;
        if (events & (1 << bit) && last - bit > after && last - bit <= upTo) yield last - bit;
      }
    }
  }

  private *eventsAt(positions: Iterable<number>): Generator<BlockEvent> {
    let block: BlockEvent[] = [];
    for (const position of positions) {
      const event = at(block, position) ?? at((block = this.blockHolding(position)), position);
      if (!event) throw new DamagedLog(position, 'the block that holds it is missing');
      yield event;
    }
  }

  private blockHolding(position: number): BlockEvent[] {
    const query = 'SELECT first, last, content FROM blocks WHERE last >= ? ORDER BY last LIMIT 1';
    const block = this.sql(query).get(position) as Block | undefined;
    if (!block) return [];
    let events = this.recent.get(block.last);
    if (!events) this.recent.set(block.last, (events = eventsIn(block)));
    return events;
  }
}

function at(block: readonly BlockEvent[], position: number): BlockEvent | undefined {
  return block[position - (block[0]?.position ?? 0)];
}

function* between(low: number, high: number, descending = false): Generator<number> {
  for (let nth = 0; nth <= high - low; nth++) yield descending ? high - nth : low + nth;
}
