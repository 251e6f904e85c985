import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import {
  appendSize,
  chainHash,
  type Commit,
  GENESIS_HASH,
  indexed,
  lastPositionOf,
  storedBytes,
} from './commit';
import { DamagedLog, storeUnavailable } from './errors';
import type { EventFilter, EventStore, StoredEvent } from './event-store';

const PAGE_EVENTS = 2000;
const MAX_PAGE_BYTES = 16 * 1024 * 1024;
/** Bounds a read from a store that does not heed `maxBytes`. */
const EVENTS_PER_READ = 400;
/** What a long read takes before other work gets its turn. */
const BYTES_PER_READ = 1024 * 1024;

let lastTurn = Promise.resolve();

/** Long reads wait for this between their parts. However many there are, one part runs in a turn of the event loop. */
export function nextTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => yieldToEventLoop()));
}

export interface CommitPage {
  readonly commits: Commit[];
  /** The page ends at a limit, so the log may go on. */
  readonly isFull: boolean;
}

/** Whole commits after a position, until they hold `eventLimit` events or about 16 MiB. */
export async function readCommitPage(
  store: Pick<EventStore, 'readCommits'>,
  after: number,
  eventLimit: number,
): Promise<CommitPage> {
  const commits: Commit[] = [];
  let [events, bytes] = [0, 0];
  while (events < eventLimit && bytes < MAX_PAGE_BYTES) {
    const [before, wanted] = [events, Math.min(EVENTS_PER_READ, eventLimit - events)];
    for (const commit of await store.readCommits(after, wanted, MAX_PAGE_BYTES - bytes)) {
      commits.push(commit);
      events += commit.events.length;
      bytes += storedBytes(commit);
      // Moves on even from a commit whose events were removed, so that a damaged log can be read to its end.
      after = Math.max(lastPositionOf(commit), commit.first, after + 1);
    }
    if (events - before < wanted && bytes < MAX_PAGE_BYTES) return { commits, isFull: false };
  }
  return { commits, isFull: true };
}

export interface EventPage<Event = StoredEvent> {
  readonly events: Event[];
  /** The page ends at a limit, so more may match. */
  readonly isFull: boolean;
}

/** Matching events, until there are `limit` or they hold `maxBytes`: 16 MiB if left out. */
export async function readEventPage(store: EventStore, filter: EventFilter): Promise<EventPage> {
  const { limit, maxBytes = MAX_PAGE_BYTES } = filter;
  const found = await store.readEvents({ ...filter, maxBytes });
  let bytes = 0;
  const last = found.findIndex(({ body }) => (bytes += Buffer.byteLength(body)) >= maxBytes);
  return last < 0
    ? { events: found, isFull: found.length >= limit }
    : { events: found.slice(0, last + 1), isFull: true };
}

export async function commitHolding(store: EventStore, position: number): Promise<Commit | undefined> {
  if (position < 1) return undefined;
  const [commit] = await store.readCommits(position - 1, 1);
  return commit;
}

/** For a position that the log is known to have reached, so that a stale answer is not taken for the truth. */
export async function knownCommit(store: EventStore, position: number): Promise<Commit> {
  const commit = await commitHolding(store, position);
  if (!commit) throw storeUnavailable(`it does not show position ${position}, which the log has reached`);
  return commit;
}

/** Every commit after a position, a page at a time, until the log's end is reached. */
export async function* commitPages(store: EventStore, after = 0): AsyncGenerator<Commit[]> {
  for (;;) {
    const { commits: page } = await readCommitPage(store, after, PAGE_EVENTS);
    const last = page.at(-1);
    if (!last) return;
    yield page;
    after = Math.max(lastPositionOf(last), last.first, after + 1);
    await yieldToEventLoop();
  }
}

/** Every matching event, oldest first, a page at a time. Other work runs between the pages. */
export async function* eventPages(
  store: EventStore,
  filter: Omit<EventFilter, 'limit' | 'newestFirst'>,
): AsyncGenerator<StoredEvent[]> {
  for (let { after } = filter; ;) {
    const { events, isFull } = await readEventPage(store, {
      maxBytes: BYTES_PER_READ,
      ...filter,
      after,
      limit: EVENTS_PER_READ,
    });
    const last = events.at(-1);
    if (last) yield events;
    if (!last || !isFull) return;
    after = last.position;
    await nextTurn();
  }
}

/** The commits up to `head` from the start, each checked against the hash chain. Throws `DamagedLog`. */
export async function* verifiedPages(store: EventStore, head: number): AsyncGenerator<Commit[]> {
  let [position, hash] = [0, GENESIS_HASH];
  for await (const found of commitPages(store)) {
    const page = found.filter(({ first }) => first <= head);
    for (const commit of page) {
      if (commit.first !== position + 1)
        throw new DamagedLog(position + 1, 'the commit that starts here is missing');
      if (chainHash(hash, commit) !== commit.hash) {
        throw new DamagedLog(
          commit.first,
          'the commit that starts here does not match its hash, so it was edited, cut or reordered',
        );
      }
      [position, hash] = [lastPositionOf(commit), commit.hash];
    }
    if (page.length > 0) yield page;
    if (position >= head) return;
  }
  if (position < head) throw new DamagedLog(position + 1, 'the commit that starts here is missing');
}

/** Appends commits of another log, positions and hashes intact, in as few appends as the target takes. */
export async function appendCopies(target: EventStore, commits: readonly Commit[]): Promise<void> {
  await target.markFormat();
  const groups: Commit[][] = [];
  let room = 0;
  for (const commit of commits) {
    const size = appendSize(commit);
    if (size > room) {
      groups.push([]);
      room = target.maxAppendSize;
    }
    groups.at(-1)?.push(commit);
    room -= size;
  }
  for (const group of groups) {
    const after = (group[0]?.first ?? 1) - 1;
    if ((await target.append(after, group.map(indexed))) === 'conflict') {
      throw new Error(`The target log no longer ends at position ${after}: something else is writing to it.`);
    }
  }
}
