import { hash } from 'node:crypto';
import type { Wanted } from '@daybook/contract';
import { type JsonObject, own, textKey } from '@daybook/kernel';
import { type Collection, defineCollection } from '@daybook/read-store';
import type { Documents } from './documents';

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

/** The terms that a thing must all have, and where they are listed. */
export interface Having {
  readonly postings: Collection<Posting>;
  readonly terms: readonly string[];
}

interface Described {
  readonly position: number;
  readonly metadata?: JsonObject;
}

/**
 * Finds the documents of one collection by their metadata. It is made of plain documents, so it works alike in
 * every store, and things without metadata cost nothing. List its `collection` in the projection.
 */
export class MetadataIndex {
  readonly collection: Collection<Posting>;

  constructor(name: string) {
    this.collection = defineCollection<Posting>(name);
  }

  /** Indexes a thing's metadata. When that changes, or the thing goes, `before` is what was indexed until now. */
  set(documents: Documents, position: number, metadata: JsonObject | undefined, before?: JsonObject): void {
    if (metadata === before) return;
    const stale = new Set(termsOf(before));
    for (const term of termsOf(metadata))
      if (!stale.delete(term)) this.post(documents, term, [position, position]);
    for (const term of stale) documents.delete(this.collection, postingId(term, position));
  }

  /**
   * Indexes things that inherit `shared` under their own metadata, which never changes. They are in order, with no
   * other of the collection between them. A shared key costs one posting, however many they are.
   */
  setInherited(documents: Documents, shared: JsonObject | undefined, things: readonly Described[]): void {
    for (const { position, metadata } of things) this.set(documents, position, metadata);
    for (const [key, value] of Object.entries(shared ?? {})) {
      const term = termOf(key, value);
      if (term === undefined) continue;
      let first: number | undefined;
      const inherits = (thing?: Described): boolean =>
        thing !== undefined && (!thing.metadata || own(thing.metadata, key) === undefined);
      things.forEach((thing, at) => {
        if (!inherits(thing)) return;
        first ??= thing.position;
        if (inherits(things[at + 1])) return;
        this.post(documents, term, [first, thing.position]);
        first = undefined;
      });
    }
  }

  /** For `findPage` and `findAll`. Undefined when nothing is asked for. */
  having(wanted: Wanted | undefined): Having | undefined {
    const terms = termsOf(wanted);
    return terms.length > 0 ? { postings: this.collection, terms } : undefined;
  }

  private post(documents: Documents, term: string, [first, last]: Span): void {
    const id = postingId(term, last);
    documents.put(this.collection, first === last ? { id } : { id, first });
  }
}

/** The count of the digits comes before them, so that text order is the order of the numbers. */
export function postingId(term: string, position: number): string {
  const digits = position.toString(36);
  return term + digits.length.toString(36) + digits;
}

export function spanOf({ id, first }: Posting): Span {
  const last = parseInt(id.slice(TERM_LENGTH + 1), 36);
  return [first ?? last, last];
}

function termsOf(metadata: JsonObject | undefined): string[] {
  return metadata ? Object.entries(metadata).flatMap(([key, value]) => termOf(key, value) ?? []) : [];
}

/** A query string cannot tell 2 from "2", so neither does a term. Lists, objects and null have none. */
function termOf(key: string, value: unknown): string | undefined {
  const text = textKey(value);
  return text === undefined
    ? undefined
    : hash('sha256', `${key}\n${text}`, 'base64url').slice(0, TERM_LENGTH);
}
