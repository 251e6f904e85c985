import { setTimeout as sleep } from 'node:timers/promises';
import { present } from '@daybook/kernel';
import type { ResolvedEvent } from '@eventstore/db-client';
import { LRUCache } from 'lru-cache';
import type { EventFilter, StoredEvent } from '../event-store';
import { coalesced, inParallel } from './concurrency';
import { type Connection, NO_REVISION, revisionOf } from './connection';
import { behind } from './log';
import { decodeResolvedLink, encodeLink, type LinkTarget, targetOf } from './records';
import { keptLosing, type Registers } from './registers';
import type { StreamNames } from './stream-names';

/** Most streams are shorter than this, and so take one read. */
const FIRST_READ = 16;
const MAX_APPEND_BYTES = 256 * 1024;
const LINK_BYTES_BESIDES_HEADER = 256;
const MAX_CONFLICTS = 20;
const PARALLEL_READS = 256;

/** A stream's last link, and the position that it points to. */
interface End {
  readonly revision: number;
  readonly position: number;
}

const EMPTY: End = { revision: NO_REVISION, position: 0 };

/** Streams of links into the log, each in the log's order. */
export class LinkStreams {
  /** Only a guess, which the expected revision of an append checks. */
  private readonly ends = new LRUCache<string, End>({ max: 20_000 });
  private readonly linkedOnNode = coalesced(() => this.registers.positionIn(this.names.linked));

  constructor(
    private readonly connection: Connection,
    private readonly registers: Registers,
    private readonly names: StreamNames,
  ) {}

  /** Links those of the events that are not linked yet. All of the stream's earlier events must be. */
  async extend(index: string, events: readonly LinkTarget[]): Promise<void> {
    let end = this.ends.get(index) ?? EMPTY;
    for (let conflicts = 0; conflicts < MAX_CONFLICTS;) {
      const batch = nextBatch(events, end.position);
      const last = batch.at(-1);
      if (!last) return;
      const links = batch.map((event) => encodeLink(this.names.log, index, event));
      if (await this.connection.append(index, end.revision, links)) {
        end = { revision: end.revision + links.length, position: last.position };
      } else {
        // A conflict does not mean that the work is done: a rival may have linked fewer events.
        if (conflicts++ > 0) await sleep(Math.random() * 5 * conflicts);
        const [newest] = await this.connection.newest(index);
        end = newest ? { revision: revisionOf(newest), position: targetOf(newest) } : EMPTY;
      }
      this.ends.set(index, end);
    }
    throw keptLosing(index);
  }

  /** The linked events in a span of positions, in pages of at most `limit` events and about `maxBytes`. */
  async *pages(
    index: string,
    { after, upTo, limit, maxBytes, newestFirst }: EventFilter & { readonly upTo: number },
  ): AsyncGenerator<StoredEvent[]> {
    if (upTo <= after) return;
    const newest = await this.freshAs(upTo, () => this.connection.newest(index, FIRST_READ, true));
    if (!newest[0]) return;
    const start = revisionOf(newest[0]);
    let [from, to] = await Promise.all([
      this.countUpTo(index, after, newest),
      this.countUpTo(index, upTo, newest),
    ]);
    while (from < to) {
      const size = Math.min(limit, to - from);
      const first = newestFirst ? to - size : from;
      const atHand = first >= start ? newest.slice(first - start, first - start + size) : undefined;
      const links =
        (newestFirst ? atHand?.reverse() : atHand) ??
        (await this.connection.range(index, first, first + size, {
          resolveLinkTos: true,
          newestFirst,
          maxBytes,
        }));
      yield links.map(decodeResolvedLink);
      if (newestFirst) to -= links.length;
      else from += links.length;
    }
  }

  /** For each of the streams that has a link to a position up to `upTo`, the last such position. */
  async lastPositions(indexes: readonly string[], upTo: number): Promise<Map<string, number>> {
    const positions = new Map<string, number>();
    if (upTo === 0 || indexes.length === 0) return positions;
    await this.freshAs(upTo, () =>
      inParallel(indexes, PARALLEL_READS, async (index) => {
        let [link] = await this.connection.newest(index);
        if (link && targetOf(link) > upTo) {
          const count = await this.countUpTo(index, upTo, [link]);
          [link] = await this.connection.range(index, Math.max(count - 1, 0), count);
        }
        if (link) positions.set(index, targetOf(link));
      }),
    );
    return positions;
  }

  /**
   * A new leader answers before its index has caught up, and a stream that ends too soon looks like a whole one.
   * A node indexes in the order of writing, so one that shows `linked` at a position has every link up to there.
   */
  private freshAs<T>(position: number, read: () => Promise<T>): Promise<T> {
    return this.connection.onOneNode(async () => {
      const linked = await this.linkedOnNode();
      if (linked < position) throw behind(linked, position);
      return read();
    });
  }

  /** How many links point to a position or before it: from the newest links if they tell, else by bisection. */
  private async countUpTo(index: string, position: number, newest: ResolvedEvent[]): Promise<number> {
    const known = newest.findLast((link) => targetOf(link) <= position);
    if (known) return revisionOf(known) + 1;
    let [low, high] = [0, Math.min(revisionOf(present(newest[0], 'a link')), position)];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const [link] = await this.connection.range(index, middle, middle + 1);
      if (targetOf(present(link, 'a link')) <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function nextBatch(events: readonly LinkTarget[], after: number): LinkTarget[] {
  const batch: LinkTarget[] = [];
  let bytes = 0;
  for (const event of events) {
    if (event.position <= after) continue;
    batch.push(event);
    bytes += Buffer.byteLength(event.header) + LINK_BYTES_BESIDES_HEADER;
    if (bytes > MAX_APPEND_BYTES) break;
  }
  return batch;
}
