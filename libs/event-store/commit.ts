import { hash } from 'node:crypto';
import type { Instant } from '@daybook/kernel';

/** The layout of commits and events that this release writes. A store of a newer one is refused. */
export const STORAGE_FORMAT = 2;

export const MAX_COMMIT_BYTES = 900 * 1024;
/** With its framing, the largest commit still fits EventStoreDB's append of 1 MiB. */
export const MAX_APPEND_SIZE = 1020 * 1024;
export const EVENT_FRAMING_BYTES = 64;
const COMMIT_FRAMING_BYTES = 256;

/** What the first commit is chained to. */
export const GENESIS_HASH = '0'.repeat(64);

/** Events that were stored together, exactly as stored. No text in it holds a line feed. */
export interface Commit {
  /** The position of the first event. */
  readonly first: number;
  /** A `CommitHeader` as JSON. */
  readonly header: string;
  /** Each an `EventBody` as JSON; never empty. */
  readonly events: readonly string[];
  /** The answers kept for idempotency keys; empty if there are none. */
  readonly receipts: string;
  readonly hash: string;
}

export interface CommitHeader {
  readonly position: number;
  /** Never before that of the previous commit. */
  readonly recordedAt: Instant;
  readonly actor: string;
  readonly correlationId: string;
  /** Differs between processes, so that no two of them write commits with the same hash. */
  readonly writer: string;
}

export interface EventBody {
  readonly type: string;
  /** The schema version of `data`. */
  readonly v: number;
  readonly streams: readonly string[];
  readonly command: string;
  readonly data: object;
}

/** A commit with what a store must index for each event, so that it need not parse them. */
export interface IndexedCommit extends Commit {
  readonly index: readonly Pick<EventBody, 'type' | 'streams'>[];
}

export function lastPositionOf(commit: Commit): number {
  return commit.first + commit.events.length - 1;
}

export function chainHash(previousHash: string, { header, events, receipts }: Omit<Commit, 'hash'>): string {
  return hash('sha256', [previousHash, header, ...events, receipts].join('\n'));
}

export function storedBytes({ header, events, receipts }: Omit<Commit, 'hash'>): number {
  let bytes = Buffer.byteLength(header) + Buffer.byteLength(receipts);
  for (const event of events) bytes += Buffer.byteLength(event);
  return bytes;
}

/** The stored bytes plus an allowance for what an adapter wraps around the commit and each event. */
export function appendSize(commit: Omit<Commit, 'hash'>, bytes = storedBytes(commit)): number {
  return bytes + COMMIT_FRAMING_BYTES + commit.events.length * EVENT_FRAMING_BYTES;
}

export function parseHeader(header: string): CommitHeader {
  return JSON.parse(header) as CommitHeader;
}

export function parseBody(body: string): EventBody {
  return JSON.parse(body) as EventBody;
}

/** Makes a commit that was read from one store ready to be appended to another. */
export function indexed(commit: Commit): IndexedCommit {
  return { ...commit, index: commit.events.map(parseBody).map(({ type, streams }) => ({ type, streams })) };
}
