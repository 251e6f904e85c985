import { hash } from 'node:crypto';
import { type Condition, type Decimal, messageOf, ProblemError } from '@daybook/kernel';

/** Plain JSON of bounded size. Its id and its keys may hold any text. */
export interface Document {
  readonly id: string;
}

/**
 * How a top-level field of a document can be searched. A null or absent value is a missing field.
 * - `text`: a string. Can be indexed and ordered, by code point.
 * - `integer`: a safe integer. Can be indexed and ordered.
 * - `sequence`: an integer that every document has and no two share; at most one to a collection.
 * - `decimal`: an exact decimal as a string. Always compared as a decimal; can be summed.
 * - `map`: users' names with scalar values, each searched as `{field}.{name}`.
 */
export type KeyKind = 'text' | 'integer' | 'sequence' | 'decimal' | 'map';

export type KeyOf<Doc> = keyof Doc & string;

export interface Collection<Doc extends Document = Document> {
  /** Lower-case letters and underscores; unique in the book. */
  readonly name: string;
  /** `id` is always a text key. */
  readonly keys: Readonly<Partial<Record<string, KeyKind>>>;
  /** An index need not list the documents that lack its first key. */
  readonly indexes: readonly (readonly string[])[];
  /** Never set: it carries the type of the documents. */
  readonly document?: Doc;
}

export function defineCollection<Doc extends Document>(
  name: string,
  keys: Partial<Record<KeyOf<Doc>, KeyKind>> = {},
  indexes: readonly (readonly KeyOf<Doc>[])[] = [],
): Collection<Doc> {
  return { name, keys: { ...keys, id: 'text' }, indexes };
}

/** The collections that one projector writes, under one checkpoint. */
export interface ReadModel {
  readonly name: string;
  /** Raise it when the projector writes anything differently. */
  readonly version: number;
  readonly collections: readonly Collection[];
}

const layouts = new WeakMap<ReadModel, string>();

/** Differs when the stored documents cannot be kept: another version, or other keys or indexes. */
export function layoutOf(model: ReadModel): string {
  const layout =
    layouts.get(model) ?? hash('sha256', JSON.stringify([model.version, model.collections]), 'base64url');
  layouts.set(model, layout);
  return layout;
}

/** The last commit that a read model holds. The hash tells whether the log is still the same one. */
export interface Checkpoint {
  readonly position: number;
  readonly hash: string;
}

export const NO_CHECKPOINT: Checkpoint = { position: 0, hash: '' };

export interface Search<Doc> {
  /** Over the collection's keys, with the result of the kernel's `satisfies`. */
  readonly where?: Condition;
  /** Text, integer or sequence keys that every matching document has, and no two have alike. */
  readonly orderBy: readonly KeyOf<Doc>[];
  readonly descending?: boolean;
  /** The `orderBy` values of the last document already seen. */
  readonly after?: readonly (string | number)[];
  readonly limit: number;
  /** Ends the search with the document that takes their JSON past this size, and loads few beyond it. */
  readonly maxBytes?: number;
}

export interface Found<Doc> extends Array<Doc> {
  /** `maxBytes` was passed, so more may match although there are fewer than `limit`. */
  isCut?: boolean;
}

export interface Batch {
  readonly advances: readonly { readonly model: ReadModel; readonly from: number; readonly to: Checkpoint }[];
  /** Whole documents by id; null deletes one. */
  readonly changes: ReadonlyMap<Collection, ReadonlyMap<string, Document | null>>;
}

export interface Reader {
  /** `NO_CHECKPOINT` if nothing of this layout is stored. */
  checkpoint(model: ReadModel): Promise<Checkpoint>;
  get<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc | undefined>;
  /** Those of the ids that exist. */
  getMany<Doc extends Document>(
    collection: Collection<Doc>,
    ids: readonly string[],
  ): Promise<Map<string, Doc>>;
  find<Doc extends Document>(collection: Collection<Doc>, search: Search<Doc>): Promise<Found<Doc>>;
  count(collection: Collection, where?: Condition): Promise<number>;
  /** Exact, over a decimal key. */
  sum<Doc extends Document>(
    collection: Collection<Doc>,
    key: KeyOf<Doc>,
    where?: Condition,
  ): Promise<Decimal>;
}

/** One book's read models. When the store cannot be reached, a call rejects in bounded time with `readStoreUnavailable`. */
export abstract class ReadStore {
  /** Creates the collections, and empties them first if they were stored with another layout. */
  abstract prepare(model: ReadModel): Promise<void>;

  /** Empties the collections and takes the checkpoint back to the start. */
  abstract reset(model: ReadModel): Promise<void>;

  /** Everything that `work` reads belongs to one moment between batches. It may be run more than once. */
  abstract read<T>(work: (reader: Reader) => Promise<T>): Promise<T>;

  /** Stores the changes and the checkpoints as one. False, with nothing stored, unless each checkpoint is at its `from`. */
  abstract write(batch: Batch): Promise<boolean>;

  /** Whether this process may project for now. Called before every batch, and at least once a second. */
  abstract lead(): Promise<boolean>;

  abstract close(): Promise<void>;
}

export function readStoreUnavailable(cause: unknown): ProblemError {
  const detail = `The read store is unavailable: ${messageOf(cause)}`;
  return new ProblemError({ code: 'STORE_UNAVAILABLE', detail }, { cause });
}
