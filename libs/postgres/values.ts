import { hash } from 'node:crypto';

const BYTEA_TYPE = 17;
const ARRAY_HEADER_BYTES = 20;
const LENGTH_BYTES = 4;

/** An index row holds about 2,700 bytes, which is enough for four keys of this length with their hashes. */
export const INDEXED_BYTES = 600;

/**
 * Text is stored as its UTF-8 bytes, in `bytea`. PostgreSQL's own text holds no NUL, and only the characters of the
 * database's encoding; bytes hold all, and order by code point under every collation.
 */
export function bytesOf(text: string): Buffer {
  return Buffer.from(text);
}

/** Text as an index holds it: whole if it is short, and otherwise its beginning and its hash. */
export function indexKeyOf(text: string): Buffer {
  const bytes = bytesOf(text);
  if (bytes.length <= INDEXED_BYTES) return bytes;
  return Buffer.concat([bytes.subarray(0, INDEXED_BYTES), hash('sha256', bytes, 'buffer')]);
}

/** `indexKeyOf`, in SQL. */
export function indexKeyIn(column: string): string {
  const shortened = `substr(${column}, 1, ${INDEXED_BYTES}) || sha256(${column})`;
  return `(CASE WHEN length(${column}) <= ${INDEXED_BYTES} THEN ${column} ELSE ${shortened} END)`;
}

/** A `bytea[]` in the protocol's binary form. The driver would send it as hexadecimal text, for the server to parse. */
export function byteaArray(values: readonly (string | Uint8Array | null)[]): Buffer {
  let size = ARRAY_HEADER_BYTES;
  for (const value of values) size += LENGTH_BYTES + Buffer.byteLength(value ?? '');
  const array = Buffer.allocUnsafe(size);
  let at = 0;
  // Dimensions, whether any element is null, their type, their number, and the first subscript.
  for (const field of [1, Number(values.includes(null)), BYTEA_TYPE, values.length, 1])
    at = array.writeInt32BE(field, at);
  for (const value of values) {
    const start = at + LENGTH_BYTES;
    if (ArrayBuffer.isView(value)) array.set(value, start);
    const length = typeof value === 'string' ? array.write(value, start) : (value?.length ?? 0);
    at = array.writeInt32BE(value === null ? -1 : length, at) + length;
  }
  return array;
}

/** The values of one statement. */
export class Parameters {
  readonly values: unknown[] = [];

  /** Gives what stands for the value in SQL. */
  add(value: unknown, type: string): string {
    return `$${this.values.push(value)}::${type}`;
  }
}
