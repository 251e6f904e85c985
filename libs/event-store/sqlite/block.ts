// A block is a run of the log's events, compressed together with their commits' headers, hashes and receipts.
// What they repeat of each other then takes no room: a receipt is little more than references to its events.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { present } from '@daybook/kernel';
import type { Commit, IndexedCommit } from '../commit';
import { DamagedLog } from '../errors';
import type { StoredEvent } from '../event-store';
import { BLOCK_DICTIONARY } from './block-dictionary';

/** A listing has a bit for each event of its block. */
export const MAX_BLOCK_EVENTS = 31;
/** Reading one event costs its whole block, so a block ends once it is this long. */
const BLOCK_LENGTH = 16 * 1024;

/** The first character of a line. A commit that goes on in the next block is opened there again. */
const [OPENING, EVENT, CLOSING] = ['[', ' ', ']'];

export interface Block {
  readonly first: number;
  readonly last: number;
  readonly content: Uint8Array;
}

export interface ListedBlock extends Block {
  /** For each stream and type, its events here. Bit n stands for the position `last - n`. */
  readonly listings: ReadonlyMap<string, number>;
}

export interface BlockEvent extends StoredEvent {
  /** The position of its commit's first event. */
  readonly first: number;
  /** Set on a commit's last event. */
  closing?: Pick<Commit, 'hash' | 'receipts'>;
}

export const listingOfStream = (stream: string): string => `s${stream}`;
export const listingOfType = (type: string): string => `t${type}`;

export function* blocksOf(commits: readonly IndexedCommit[]): Generator<ListedBlock> {
  let text = '';
  let listed: IndexedCommit['index'][number][] = [];
  for (const commit of commits) {
    for (const [offset, body] of commit.events.entries()) {
      if (offset === 0 || text === '') text += `${OPENING}${commit.first} ${commit.header}\n`;
      text += `${EVENT}${body}\n`;
      listed.push(present(commit.index[offset], 'the index of an event'));
      const closes = offset === commit.events.length - 1;
      if (closes) text += `${CLOSING}${commit.hash} ${commit.receipts}\n`;
      const isFull = text.length >= BLOCK_LENGTH || listed.length === MAX_BLOCK_EVENTS;
      if (!isFull && !(closes && commit === commits.at(-1))) continue;
      yield pack(commit.first + offset, text, listed);
      [text, listed] = ['', []];
    }
  }
}

function pack(last: number, text: string, listed: IndexedCommit['index']): ListedBlock {
  const listings = new Map<string, number>();
  listed.forEach(({ type, streams }, offset) => {
    for (const name of [listingOfType(type), ...streams.map(listingOfStream)])
      listings.set(name, (listings.get(name) ?? 0) | (1 << (listed.length - 1 - offset)));
  });
  // Blocks are small, and zlib's default buffers would cost more to set up than to use.
  const content = deflateRawSync(text, {
    dictionary: BLOCK_DICTIONARY,
    level: 2,
    windowBits: 14,
    memLevel: 5,
    chunkSize: 4000,
  });
  return { first: last - listed.length + 1, last, content, listings };
}

/** Throws `DamagedLog` unless the block holds just the events that it is filed under. */
export function eventsIn(block: Block): BlockEvent[] {
  const events: BlockEvent[] = [];
  let [first, header] = [0, ''];
  for (const line of linesOf(block)) {
    if (line.startsWith(EVENT)) {
      events.push({ position: block.first + events.length, first, header, body: line.slice(1) });
      continue;
    }
    const space = line.indexOf(' ');
    const [word, rest, last] = [line.slice(1, space), line.slice(space + 1), events.at(-1)];
    if (line.startsWith(OPENING)) [first, header] = [Number(word), rest];
    else if (line.startsWith(CLOSING) && last) last.closing = { hash: word, receipts: rest };
  }
  if (events.at(-1)?.position !== block.last)
    throw new DamagedLog(block.first, 'the block that starts here was edited or moved');
  return events;
}

function linesOf({ first, content }: Block): string[] {
  try {
    return inflateRawSync(content, { dictionary: BLOCK_DICTIONARY }).toString().split('\n');
  } catch {
    throw new DamagedLog(first, 'the block that starts here cannot be read');
  }
}
