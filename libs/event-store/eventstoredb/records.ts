// How commits and links are laid out as EventStoreDB records. Everything that is hashed travels as bytes,
// because the client parses what it takes for JSON, and the text would not come back as it was.
import { hash } from 'node:crypto';
import { present } from '@daybook/kernel';
import type { EventData, ResolvedEvent } from '@eventstore/db-client';
import type { Commit, IndexedCommit } from '../commit';
import { storeUnavailable } from '../errors';
import type { StoredEvent } from '../event-store';
import { revisionOf } from './connection';

const LINK = '$>';
/** The server counts a type twice, and with `{"n":99999}` this fills the framing that `appendSize` allows. */
const MAX_TYPE_LENGTH = 26;
/**
 * Format 1 had no such mark, and `i` for `n`. A server that knows only that format takes these records for damage,
 * and so stops reading and writing a book that was upgraded while it ran.
 */
const OPENING_MARK = '#';

/** What a commit's first record carries for all of it. */
export interface Opening extends Pick<Commit, 'hash' | 'header' | 'receipts'> {
  readonly count: number;
}

export interface LogRecord {
  readonly position: number;
  /** The position of its commit's first event. */
  readonly first: number;
  readonly body: string;
  readonly opening?: Opening;
}

export interface LinkTarget extends StoredEvent {
  /** The hash of the event's commit. */
  readonly hash: string;
}

const encoder = new TextEncoder();

export function binaryRecord(id: string, type: string, data: Uint8Array, metadata: object): EventData {
  return { id, type, contentType: 'application/octet-stream', data, metadata } as EventData;
}

export function encodeCommit({ first, header, events, receipts, hash, index }: IndexedCommit): EventData[] {
  return events.map((body, offset) =>
    binaryRecord(
      idFrom(`${hash} ${first + offset}`),
      present(index[offset], 'the index of an event').type.slice(0, MAX_TYPE_LENGTH),
      encoder.encode(body),
      offset === 0
        ? encoder.encode(OPENING_MARK + [events.length, hash, header, receipts].join('\n'))
        : { n: offset },
    ),
  );
}

export function decodeLogRecord(record: ResolvedEvent): LogRecord {
  const position = revisionOf(record) + 1;
  const { data, metadata } = present(record.event, 'the event of a record that is no link');
  if (!ArrayBuffer.isView(data)) throw damagedAt(position);
  const body = textOf(data);
  if (ArrayBuffer.isView(metadata)) {
    const [marked = '', hash = '', header = '', receipts] = textOf(metadata).split('\n');
    const count = Number(marked.replace(OPENING_MARK, ''));
    if (receipts === undefined || !(count >= 1)) throw damagedAt(position);
    return { position, first: position, body, opening: { count, hash, header, receipts } };
  }
  const { n, i } = (metadata ?? {}) as { n?: unknown; i?: unknown };
  const offset = n ?? i;
  if (typeof offset !== 'number' || offset < 1 || offset >= position) throw damagedAt(position);
  return { position, first: position - offset, body };
}

/** A link repeats its commit's header, which saves a read of the log for each event of a stream. */
export function encodeLink(log: string, index: string, { position, header, hash }: LinkTarget): EventData {
  const target = encoder.encode(`${position - 1}@${log}`);
  return binaryRecord(idFrom(`${hash} ${position} ${index}`), LINK, target, { header });
}

/** The position that a link points to, whether or not it was resolved. */
export function targetOf({ link, event }: ResolvedEvent): number {
  const record = present(link ?? event, 'a record');
  const revision = ArrayBuffer.isView(record.data) ? Number.parseInt(textOf(record.data), 10) : NaN;
  if (record.type !== LINK || Number.isNaN(revision))
    throw storeUnavailable(`record ${record.revision} of ${record.streamId} is not a link to the log`);
  return revision + 1;
}

export function decodeResolvedLink(record: ResolvedEvent): StoredEvent {
  const position = targetOf(record);
  const header = (record.link?.metadata as { header?: unknown } | undefined)?.header;
  const data = record.event?.data;
  if (typeof header !== 'string' || !ArrayBuffer.isView(data)) throw damagedAt(position);
  return { position, header, body: textOf(data) };
}

export function damagedAt(position: number): Error {
  return storeUnavailable(`the log is damaged at position ${position}`);
}

/** The server tells a repeated append from a rival's by ids alone, so an id must follow from the content. */
function idFrom(content: string): string {
  return hash('sha256', content).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}

function textOf({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString();
}
