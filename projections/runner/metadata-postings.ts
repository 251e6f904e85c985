// What a metadata index is made of: a term for each key with its value, and postings that say where it occurs.
import { hash } from 'node:crypto';
import { type JsonObject, textKey } from '@daybook/kernel';

/** 120 bits of a hash, so that a long value costs no more than a short one. */
const TERM_LENGTH = 20;

/** Says that the things at some neighbouring positions have one value under one key. */
export interface Posting {
  /** The term and then the last position, so that the order of the ids is that of the list. */
  readonly id: string;
  /** Left out when it is the last position. */
  readonly first?: number;
}

export type Span = readonly [first: number, last: number];

/** The count of the digits comes before them, so that text order is the order of the numbers. */
export function postingId(term: string, position: number): string {
  const digits = position.toString(36);
  return term + digits.length.toString(36) + digits;
}

export function spanOf({ id, first }: Posting): Span {
  const last = parseInt(id.slice(TERM_LENGTH + 1), 36);
  return [first ?? last, last];
}

export function termsOf(metadata: JsonObject | undefined): string[] {
  return metadata ? Object.entries(metadata).flatMap(([key, value]) => termOf(key, value) ?? []) : [];
}

/** A query string cannot tell 2 from "2", so neither does a term. Lists, objects and null have none. */
export function termOf(key: string, value: unknown): string | undefined {
  const text = textKey(value);
  return text === undefined
    ? undefined
    : hash('sha256', `${key}\n${text}`, 'base64url').slice(0, TERM_LENGTH);
}
