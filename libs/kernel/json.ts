export type Scalar = string | number | boolean;
export type Json = Scalar | null | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json;
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** Looks up a key that a user chose, so that `constructor` or `__proto__` finds nothing inherited. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** JSON that is the same for equal values, whatever the order of their keys. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(withSortedKeys(value));
}

/** A copy, since `JSON.stringify` is several times slower with a replacer. */
function withSortedKeys(given: unknown): unknown {
  if (typeof given !== 'object' || given === null) return given;
  const value: unknown = hasToJson(given) ? given.toJSON() : given;
  if (isList(value)) return value.map(withSortedKeys);
  if (!isRecord(value)) return value;
  const sorted = (Object.hasOwn(value, '__proto__') ? Object.create(null) : {}) as Record<string, unknown>;
  for (const key of Object.keys(value).sort()) sorted[key] = withSortedKeys(value[key]);
  return sorted;
}

function hasToJson(value: object): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function';
}

const PLAIN_ASCII = /^[ !#-[\]-~]*$/;

/** The size of a value as JSON in UTF-8, without writing it. Counting ends soon after `enough` is passed. */
export function jsonBytes(value: unknown, enough = Infinity): number {
  if (typeof value === 'string') return textBytes(value);
  if (value === null || value === undefined) return 'null'.length;
  if (typeof value !== 'object') return JSON.stringify(value).length;
  if (hasToJson(value)) return jsonBytes(value.toJSON(), enough);
  let bytes = 1;
  if (isList(value)) {
    for (const item of value) if ((bytes += jsonBytes(item, enough - bytes) + 1) > enough) break;
  } else {
    for (const key in value) {
      const member: unknown = value[key as keyof object];
      if (member !== undefined) bytes += textBytes(key) + jsonBytes(member, enough - bytes) + 2;
      if (bytes > enough) break;
    }
  }
  return Math.max(bytes, 2);
}

function textBytes(text: string): number {
  return PLAIN_ASCII.test(text) ? text.length + 2 : Buffer.byteLength(JSON.stringify(text));
}
