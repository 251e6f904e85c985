import type { Wanted } from '@daybook/contract';
import { type JsonObject, own } from '@daybook/kernel';
import { type Collection, defineCollection } from '@daybook/read-store';
import type { Documents } from './documents';
import { type Posting, postingId, type Span, termOf, termsOf } from './metadata-postings';
import { withTerms } from './metadata-search';
import type { Narrowing } from './paging';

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
  having(wanted: Wanted | undefined): Narrowing | undefined {
    const terms = termsOf(wanted);
    return terms.length > 0 ? (...search) => withTerms(this.collection, terms, ...search) : undefined;
  }

  private post(documents: Documents, term: string, [first, last]: Span): void {
    const id = postingId(term, last);
    documents.put(this.collection, first === last ? { id } : { id, first });
  }
}
