// A receipt is the answer kept for an idempotency key. It is stored in the commit that it answers for,
// and the commit's last event is listed in the key's stream, so that one lookup finds it for ever.
import { hash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { BUILT_IN_ACTORS } from '@daybook/contract';
import { type EventStore, knownCommit, MAX_COMMIT_BYTES } from '@daybook/event-store';
import {
  type Aggregate,
  canonicalJson,
  type DomainEvent,
  type EventFamily,
  isRecord,
  present,
} from '@daybook/kernel';
import { LRUCache } from 'lru-cache';

export interface Receipt {
  readonly fingerprint: string;
  readonly value: unknown;
}

/** Holds the receipt only until it is durable; after that it is read from its commit. */
export const IdempotencyKey: Aggregate<Receipt | null> = {
  category: 'key',
  initial: null,
  evolve: (state) => state,
  uncached: true,
};

/** Carries the receipts of a commit that would otherwise have no event. */
export type IdempotencyKeyUsed = DomainEvent<'IdempotencyKeyUsed'>;

export const receiptEvents: EventFamily<IdempotencyKeyUsed> = {
  types: { IdempotencyKeyUsed: [] },
  streamsOf: () => [],
};

const KEYLESS_ACTORS = new Set<string>(Object.values(BUILT_IN_ACTORS));
const COMPRESSED = 'z';
const COMPRESS_FROM_LENGTH = 2048;
/** Where the commit has plenty of room, as an order's has, compressing costs more than it saves. */
const SMALL_COMMIT_LENGTH = 32 * 1024;
const CACHED_LENGTH = 8 * 1024 * 1024;

const digest = (text: string): string => hash('sha256', text, 'base64url').slice(0, 32);

/** Callers without an API key share their idempotency keys, so that a retry may change transport. */
export function receiptIdOf(actor: string, key: string): string {
  return digest(JSON.stringify([KEYLESS_ACTORS.has(actor) ? '' : actor, key]));
}

export function fingerprintOf(command: string, body: unknown): string {
  return digest(canonicalJson([command, body]));
}

export function isKeyStream(stream: string): boolean {
  return stream.startsWith(`${IdempotencyKey.category}-`);
}

/**
 * A batch's answers repeat its events, and would double the commit's size if they were not compressed.
 * Undefined if no commit could hold them even so.
 */
export function encodeReceipts(
  receipts: ReadonlyMap<string, Receipt>,
  eventBytes = Infinity,
): string | undefined {
  if (receipts.size === 0) return '';
  const json = JSON.stringify([...receipts]);
  if (json.length < COMPRESS_FROM_LENGTH || json.length + eventBytes < SMALL_COMMIT_LENGTH) return json;
  try {
    return (
      COMPRESSED + deflateRawSync(json, { level: 1, maxOutputLength: MAX_COMMIT_BYTES }).toString('base64')
    );
  } catch (error) {
    if (isRecord(error) && error.code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}

function jsonOf(stored: string): string {
  return stored.startsWith(COMPRESSED)
    ? inflateRawSync(Buffer.from(stored.slice(1), 'base64')).toString()
    : stored;
}

/** Finds receipts by the position of their commit. A retried batch asks one commit for hundreds. */
export class ReceiptReader {
  private readonly stored = new LRUCache<number, string>({ maxSize: CACHED_LENGTH });
  private readonly decoded = new LRUCache<number, Map<string, Receipt>>({ maxSize: CACHED_LENGTH });
  private readonly reading = new Map<number, Promise<string>>();

  constructor(private readonly store: EventStore) {}

  /** The commit's receipts as stored. */
  async prefetch(position: number): Promise<string> {
    const known = this.stored.get(position) ?? this.reading.get(position);
    if (known !== undefined) return known;
    const read = knownCommit(this.store, position).then(({ receipts }) => receipts);
    this.reading.set(position, read);
    const stored = await read.finally(() => this.reading.delete(position));
    this.stored.set(position, stored, { size: stored.length + 1 });
    return stored;
  }

  /** `spend` is told the length of whatever had to be decoded. */
  async read(id: string, position: number, spend: (length: number) => void): Promise<Receipt> {
    let receipts = this.decoded.get(position);
    if (!receipts) {
      const json = jsonOf(await this.prefetch(position));
      spend(json.length);
      receipts = new Map(JSON.parse(json) as [string, Receipt][]);
      this.decoded.set(position, receipts, { size: Math.min(json.length, CACHED_LENGTH) });
    }
    return present(receipts.get(id), `a receipt of the commit at ${position}`);
  }
}
