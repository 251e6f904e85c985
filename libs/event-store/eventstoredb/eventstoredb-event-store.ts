import { type Commit, type IndexedCommit, lastPositionOf, MAX_APPEND_SIZE, parseBody } from '../commit';
import { newerFormat } from '../errors';
import {
  type EventFilter,
  EventStore,
  type Register,
  type Snapshot,
  STORAGE_FORMAT,
  type StoredEvent,
} from '../event-store';
import { inParallel } from './concurrency';
import { Connection } from './connection';
import { LinkStreams } from './link-streams';
import { Linker } from './linker';
import { Log } from './log';
import { keptLosing, MAX_ATTEMPTS, Registers } from './registers';
import { Snapshots } from './snapshots';
import { StreamNames } from './stream-names';
import { Tail } from './tail';
import { Turns } from './turns';

const PARALLEL_SNAPSHOTS = 4;
/** The page of a stream that is searched for events of one type. */
const SEARCH_PAGE_EVENTS = 1000;

/**
 * The log as one EventStoreDB stream, whose conditional append is all that safety rests on. Streams and types
 * are indexed by links, which are written after the commit; until then a reader takes the events from the tail.
 */
export class EventStoreDbEventStore extends EventStore {
  readonly maxAppendSize = MAX_APPEND_SIZE;
  private readonly names: StreamNames;
  private readonly registers: Registers;
  private readonly log: Log;
  private readonly links: LinkStreams;
  private readonly tail: Tail;
  private readonly linker: Linker;
  private readonly turns: Turns;
  private readonly snapshots: Snapshots;

  private constructor(
    private readonly connection: Connection,
    private readonly book: string,
  ) {
    super();
    const names = new StreamNames(book);
    this.names = names;
    this.registers = new Registers(connection);
    this.log = new Log(connection, names.log);
    this.links = new LinkStreams(connection, this.registers, names);
    this.tail = new Tail(this.log, this.registers, names);
    this.linker = new Linker(this.tail, this.links);
    this.turns = new Turns(this.registers, names.turn);
    this.snapshots = new Snapshots(this.registers, names);
  }

  /** Creates the book if it does not exist. One of a newer format is left untouched. */
  static async open(url: string, book: string): Promise<EventStoreDbEventStore> {
    const store = new EventStoreDbEventStore(new Connection(url), book);
    await store.settleFormat(1);
    return store;
  }

  head(): Promise<number> {
    return this.log.head();
  }

  async append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'> {
    const last = commits.at(-1);
    if (last) {
      await this.tail.extendTo(after);
      await this.linker.makeRoom();
      await this.turns.beforeAppend();
    }
    if (!(await this.log.append(after, commits))) {
      if (last) await this.turns.lost();
      this.linker.watch();
      return 'conflict';
    }
    this.turns.done();
    if (last) {
      this.tail.add(commits);
      this.linker.wrote(lastPositionOf(last));
    }
    return 'appended';
  }

  readCommits(after: number, eventLimit: number, maxBytes?: number): Promise<Commit[]> {
    return this.log.commits(after, after + eventLimit, maxBytes);
  }

  async readEvents(filter: EventFilter): Promise<StoredEvent[]> {
    const { after, stream, type, limit, maxBytes, freshAs = 0, newestFirst } = filter;
    await this.log.reach(freshAs);
    const upTo = await this.log.clamp(filter.upTo ?? Infinity);
    if (upTo <= after || limit < 1) return [];
    if (stream !== undefined) return this.readIndex(this.names.ofStream(stream), { ...filter, upTo });
    if (type !== undefined)
      return this.readIndex(this.names.ofType(type), { after, upTo, limit, maxBytes, newestFirst });
    return newestFirst
      ? this.log.events(Math.max(after, upTo - limit), upTo, { maxBytes, newestFirst })
      : this.log.events(after, Math.min(upTo, after + limit), { maxBytes });
  }

  /** EventStoreDB reads one stream a call, so the calls are made side by side, after one proof for them all. */
  override async streamHeads(streams: readonly string[], upTo: number): Promise<Map<string, number>> {
    await this.log.reach(upTo);
    await this.tail.extendTo(upTo);
    this.linker.watch();
    const indexes = streams.map((stream) => this.names.ofStream(stream));
    const unlinked = indexes.map((index) => this.tail.lastIn(index, upTo));
    const linked = await this.links.lastPositions(
      indexes.filter((_, at) => unlinked[at] === undefined),
      Math.min(upTo, this.tail.linked),
    );
    const heads = new Map<string, number>();
    streams.forEach((stream, at) => {
      const position = unlinked[at] ?? linked.get(this.names.ofStream(stream));
      if (position !== undefined) heads.set(stream, position);
    });
    return heads;
  }

  override async markFormat(): Promise<void> {
    await this.settleFormat(STORAGE_FORMAT);
  }

  loadSnapshot(stream: string): Promise<Snapshot | undefined> {
    return this.snapshots.load(stream);
  }

  saveSnapshots(snapshots: readonly Snapshot[]): Promise<void> {
    return inParallel(snapshots, PARALLEL_SNAPSHOTS, (snapshot) => this.snapshots.save(snapshot));
  }

  loadCheckpoint(name: string): Promise<number> {
    return this.registers.positionIn(this.names.ofCheckpoint(name));
  }

  async saveCheckpoint(name: string, position: number): Promise<void> {
    await this.registers.advance(this.names.ofCheckpoint(name), { position });
  }

  override async loadRegister(name: string): Promise<Register | undefined> {
    const { revision, value, data } = await this.registers.read(this.names.ofRegister(name));
    return value === undefined ? undefined : { revision: revision + 1, value: Buffer.from(data).toString() };
  }

  override replaceRegister(name: string, revision: number, value: string): Promise<boolean> {
    return this.registers.replace(this.names.ofRegister(name), revision - 1, {}, Buffer.from(value));
  }

  async close(): Promise<void> {
    await this.linker.close();
    this.connection.close();
  }

  /** Gives a book the present format if it has none, or one older than `atLeast`. */
  private async settleFormat(atLeast: number): Promise<void> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { revision, value } = await this.registers.read<{ format: number }>(this.names.format);
      const format = value?.format ?? 0;
      if (format > STORAGE_FORMAT) throw newerFormat(`The book ${this.book} in EventStoreDB`, format);
      if (format >= atLeast) return;
      if (await this.registers.replace(this.names.format, revision, { format: STORAGE_FORMAT })) return;
    }
    throw keptLosing(this.names.format);
  }

  private async readIndex(index: string, filter: EventFilter & { upTo: number }): Promise<StoredEvent[]> {
    const { type, limit, maxBytes = Infinity } = filter;
    const pages = this.pagesOf(index, { ...filter, limit: type === undefined ? limit : SEARCH_PAGE_EVENTS });
    let found: StoredEvent[] = [];
    let bytes = 0;
    for await (const page of pages) {
      const matches = type === undefined ? page : page.filter(({ body }) => parseBody(body).type === type);
      found = found.concat(matches);
      for (const { body } of matches) bytes += Buffer.byteLength(body);
      if (found.length >= limit || bytes >= maxBytes) break;
    }
    return found.slice(0, limit);
  }

  /** Links are trusted only as far as they were known to be complete before they were read. */
  private async *pagesOf(
    index: string,
    filter: EventFilter & { upTo: number },
  ): AsyncGenerator<StoredEvent[]> {
    const { after, upTo, newestFirst } = filter;
    await this.tail.extendTo(upTo);
    this.linker.watch();
    const unlinked = this.tail.listedIn(index, after, upTo);
    const linked = this.links.pages(index, { ...filter, upTo: Math.min(upTo, this.tail.linked) });
    if (newestFirst) yield unlinked.reverse();
    yield* linked;
    if (!newestFirst) yield unlinked;
  }
}
