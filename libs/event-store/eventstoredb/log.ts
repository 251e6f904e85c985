import { type Commit, type IndexedCommit, lastPositionOf } from '../commit';
import { logShrank, storeUnavailable } from '../errors';
import type { StoredEvent } from '../event-store';
import { coalesced } from './concurrency';
import type { Connection, RangeOptions } from './connection';
import { damagedAt, decodeLogRecord, encodeCommit, type LogRecord } from './records';

/** The one stream that holds a book's events. An event's position is its revision plus one. */
export class Log {
  readonly head = coalesced(() => this.readHead());
  /** The log is known to reach this far. */
  private reached = 0;
  /** Every query asks for the last event, which these two save from being read again. */
  private lastRecord: LogRecord | undefined;
  private lastCommit: Pick<Commit, 'first' | 'header'> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly stream: string,
  ) {}

  /** The lesser of a position and the head. */
  async clamp(position: number): Promise<number> {
    return position <= this.reached ? position : Math.min(position, await this.head());
  }

  /** Rejects unless the node shows the log up to a position that it is known to have reached. */
  async reach(position: number): Promise<void> {
    const shown = await this.clamp(position);
    if (shown < position) throw behind(shown, position);
  }

  async append(after: number, commits: readonly IndexedCommit[]): Promise<boolean> {
    const last = commits.at(-1);
    if (!last) return (await this.head()) === after;
    if (!(await this.connection.append(this.stream, after - 1, commits.flatMap(encodeCommit)))) return false;
    this.reached = Math.max(this.reached, lastPositionOf(last));
    this.lastCommit = { first: last.first, header: last.header };
    return true;
  }

  /** The whole commits that hold the positions after one and up to another, or about `maxBytes` of them. */
  async commits(after: number, upTo: number, maxBytes?: number): Promise<Commit[]> {
    const middle = await this.records(after, await this.clamp(upTo), { maxBytes });
    if (!middle[0]) return [];
    const start = middle[0].first - 1;
    let records = (await this.records(start, after)).concat(middle);
    const commits: Commit[] = [];
    for (let offset = 0; offset < records.length;) {
      const first = start + offset + 1;
      const opening = records[offset]?.opening;
      if (!opening) throw damagedAt(first);
      const { count, header, receipts, hash } = opening;
      if (offset + count > records.length)
        records = records.concat(await this.records(start + records.length, first + count - 1));
      const events = records.slice(offset, (offset += count)).map(({ body }) => body);
      commits.push({ first, header, events, receipts, hash });
    }
    return commits;
  }

  /** `upTo` must not be past the head. */
  async events(after: number, upTo: number, options: RangeOptions): Promise<StoredEvent[]> {
    const records = await this.records(after, upTo, options);
    if (!records[0]) return [];
    let header = records[0].opening?.header ?? (await this.headerAt(records[0].first));
    const events = records.map(({ position, body, opening }) => {
      header = opening?.header ?? header;
      return { position, header, body };
    });
    return options.newestFirst ? events.reverse() : events;
  }

  private async headerAt(first: number): Promise<string> {
    if (this.lastCommit?.first === first) return this.lastCommit.header;
    const header = (await this.records(first - 1, first))[0]?.opening?.header;
    if (header === undefined) throw damagedAt(first);
    if (first > (this.lastCommit?.first ?? 0)) this.lastCommit = { first, header };
    return header;
  }

  /** Oldest first, from whichever end they are read. */
  private async records(after: number, upTo: number, options?: RangeOptions): Promise<LogRecord[]> {
    if (upTo === after + 1 && this.lastRecord?.position === upTo) return [this.lastRecord];
    const records = (await this.connection.range(this.stream, after, upTo, options)).map(decodeLogRecord);
    return options?.newestFirst ? records.reverse() : records;
  }

  private async readHead(): Promise<number> {
    const { reached } = this;
    const [last] = (await this.connection.newest(this.stream)).map(decodeLogRecord);
    const head = last?.position ?? 0;
    if (head < reached) throw logShrank(head, reached);
    this.lastRecord = last;
    this.reached = Math.max(this.reached, head);
    return head;
  }
}

export function behind(shown: number, position: number): Error {
  return storeUnavailable(
    `the node shows position ${shown} of at least ${position}. A new leader may be catching up`,
  );
}
