export const MAX_APPEND_SIZE = 1_048_576;

export interface Proposed {
  id: string;
  type: string;
  contentType: string;
  data: Buffer;
  metadata: Buffer;
}

export interface Recorded extends Proposed {
  stream: string;
  revision: number;
  position: number;
  created: number;
}

export interface Resolved {
  event?: Recorded;
  link?: Recorded;
}

/** A revision of -1 stands for "no stream". */
export type Expected = number | 'any' | 'exists';
export type Appended = { last: Recorded | undefined } | { wrongVersion: number };

export interface ReadRequest {
  stream: string;
  from: number | 'start' | 'end';
  backwards: boolean;
  count: number;
  resolveLinks: boolean;
}

export const sizeOf = ({ data, metadata, type }: Proposed) => data.length + metadata.length + 2 * type.length;

/** What a node stores, in memory, under EventStoreDB's rules for appends, links and stream metadata. */
export class Streams {
  private readonly streams = new Map<string, Recorded[]>();
  /** Of the last record, among those of all streams. */
  position = 0;

  names() {
    return [...this.streams.keys()];
  }

  /** With the records that `$maxCount` hides. */
  records(stream: string) {
    return this.streams.get(stream) ?? [];
  }

  /** As if the node came back from an older backup. */
  cut(stream: string, length: number) {
    this.records(stream).length = length;
  }

  append(stream: string, expected: Expected, events: Proposed[]): Appended {
    const records = this.records(stream);
    const head = records.length - 1;
    if (expected === 'exists' && head < 0) return { wrongVersion: head };
    if (typeof expected === 'number' && expected !== head) {
      // Only ids are compared, and a repeat is answered with its own last revision, not the head.
      const repeated = events.length > 0 && events.every(({ id }, i) => records[expected + 1 + i]?.id === id);
      return repeated ? { last: records[expected + events.length] } : { wrongVersion: head };
    }
    for (const event of events) {
      this.position += sizeOf(event);
      records.push({
        ...event,
        stream,
        revision: records.length,
        position: this.position,
        created: Date.now(),
      });
    }
    if (records.length > 0) this.streams.set(stream, records);
    return { last: records.at(-1) };
  }

  /** Undefined if the stream does not exist, even if it has metadata. An index is built in the order of writing. */
  read(
    { stream, from, backwards, count, resolveLinks }: ReadRequest,
    indexedUpTo = Infinity,
  ): Resolved[] | undefined {
    const all = this.records(stream);
    const records = indexedUpTo < this.position ? all.filter(({ position }) => position <= indexedUpTo) : all;
    if (records.length === 0) return undefined;
    const visible = this.firstVisible(stream);
    const start = from === 'start' ? 0 : from === 'end' ? records.length : from;
    const end = Math.min(start + 1, records.length);
    const page = backwards
      ? records.slice(Math.max(visible, end - count), end).reverse()
      : records.slice(Math.max(start, visible), Math.max(start, visible) + count);
    return page.map((record) => (resolveLinks ? this.resolve(record) : { event: record }));
  }

  private resolve(record: Recorded): Resolved {
    const [, revision, stream] = (record.type === '$>' && /^(\d+)@(.*)$/s.exec(record.data.toString())) || [];
    if (revision === undefined) return { event: record };
    const hidden = Number(revision) < this.firstVisible(stream);
    return { link: record, event: hidden ? undefined : this.records(stream)[Number(revision)] };
  }

  /** Only the latest metadata counts, and what cannot be read counts as none. */
  private firstVisible(stream: string) {
    const latest = this.records(`$$${stream}`).at(-1);
    if (!latest) return 0;
    try {
      const { $maxCount } = JSON.parse(latest.data.toString());
      return $maxCount >= 1 ? Math.max(this.records(stream).length - $maxCount, 0) : 0;
    } catch {
      return 0;
    }
  }
}
