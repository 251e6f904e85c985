// A receipt is the answer kept for an idempotency key. It is stored in the commit that it answers for,
// and the commit's last event is listed in the key's stream, so that one lookup finds it for ever.
import { hash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { BUILT_IN_ACTORS } from '@daybook/contract';
import { commitHolding, type EventStore } from '@daybook/event-store';
import { type Aggregate, canonicalJson, type DomainEvent, type EventFamily, present } from '@daybook/kernel';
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

/** A batch's answers repeat its events, and would double the commit's size if they were not compressed. */
export function encodeReceipts(receipts: ReadonlyMap<string, Receipt>): string {
  if (receipts.size === 0) return '';
  const json = JSON.stringify([...receipts]);
  return json.length < COMPRESS_FROM_LENGTH
    ? json
    : COMPRESSED + deflateRawSync(json, { level: 1 }).toString('base64');
}

function decodeReceipts(stored: string): Map<string, Receipt> {
  const json = stored.startsWith(COMPRESSED)
    ? inflateRawSync(Buffer.from(stored.slice(1), 'base64')).toString()
    : stored;
  return new Map(JSON.parse(json) as [string, Receipt][]);
}

export class ReceiptReader {
  /** A retried batch asks one commit for hundreds of receipts. */
  private readonly recent = new LRUCache<number, Map<string, Receipt>>({ max: 4 });

  constructor(private readonly store: EventStore) {}

  async read(id: string, position: number): Promise<Receipt> {
    const receipts =
      this.recent.get(position) ??
      decodeReceipts(
        present(await commitHolding(this.store, position), `the commit at ${position}`).receipts,
      );
    this.recent.set(position, receipts);
    return present(receipts.get(id), `a receipt of the commit at ${position}`);
  }
}
