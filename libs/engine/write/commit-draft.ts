import {
  appendSize,
  chainHash,
  type CommitHeader,
  EVENT_FRAMING_BYTES,
  type EventBody,
  type IndexedCommit,
  MAX_APPEND_SIZE,
  MAX_COMMIT_BYTES,
} from '@daybook/event-store';
import { present, ProblemError } from '@daybook/kernel';
import { encodeReceipts, type Receipt } from './receipts';

/** Set aside for the header and the framing. */
const HEADER_BYTES = 2048;

/** The bytes that so many events and their receipts may take in one commit. */
export function roomFor(eventCount: number): number {
  return Math.min(MAX_COMMIT_BYTES, MAX_APPEND_SIZE - eventCount * EVENT_FRAMING_BYTES) - HEADER_BYTES;
}

/** The text of a commit in the making. It throws `TOO_LARGE` as soon as that cannot be stored. */
export class CommitDraft {
  private readonly events: EventBody[] = [];
  private readonly texts: string[] = [];
  private bytes = 0;

  get length(): number {
    return this.events.length;
  }

  get bytesLeft(): number {
    return Math.max(0, roomFor(this.length) - this.bytes);
  }

  /** Returns the event's size. */
  add(event: EventBody): number {
    const text = JSON.stringify(event);
    const bytes = Buffer.byteLength(text);
    this.events.push(event);
    this.texts.push(text);
    if ((this.bytes += bytes) > MAX_COMMIT_BYTES) throw commitTooLarge();
    return bytes;
  }

  /** Lists the last event in these streams too. */
  listLastIn(streams: readonly string[]): void {
    const last = present(this.events.pop(), 'the last event');
    this.bytes -= Buffer.byteLength(this.texts.pop() ?? '');
    this.add({ ...last, streams: [...last.streams, ...streams] });
  }

  seal(
    previousHash: string,
    header: CommitHeader,
    kept: ReadonlyMap<string, Receipt>,
  ): { commit: IndexedCommit; size: number } {
    const receipts = encodeReceipts(kept, this.bytes);
    if (receipts === undefined) throw commitTooLarge();
    const content = { first: header.position, header: JSON.stringify(header), events: this.texts, receipts };
    const bytes = this.bytes + Buffer.byteLength(content.header) + Buffer.byteLength(receipts);
    const size = appendSize(content, bytes);
    if (bytes > MAX_COMMIT_BYTES || size > MAX_APPEND_SIZE) throw commitTooLarge();
    const index = this.events.map(({ type, streams }) => ({ type, streams }));
    return { commit: { ...content, hash: chainHash(previousHash, content), index }, size };
  }
}

function commitTooLarge(): ProblemError {
  return new ProblemError({
    code: 'TOO_LARGE',
    detail: `One commit may be at most ${MAX_COMMIT_BYTES / 1024} KiB as stored. Send less at a time.`,
  });
}
