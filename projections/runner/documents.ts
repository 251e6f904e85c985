import { jsonBytes, present } from '@daybook/kernel';
import type { Collection, Document, Reader } from '@daybook/read-store';

type Layer = Map<Collection, Map<string, Document | null>>;

const IDS_PER_READ = 250;
/** What holding a document takes beyond its JSON. */
const OVERHEAD_BYTES = 128;

/** The batch touches more documents than are to be held at once. A shorter one will do. */
export class BatchTooLarge extends Error {}

/** A projector's view of its documents for one batch. Each is read once and written once, however often it changes. */
export class Documents {
  readonly changes: Layer = new Map();
  private readonly loaded: Layer = new Map();
  private bytes = 0;

  /** Weighs what is loaded, and only counts what is written: its content comes of that and of the events. */
  constructor(
    private readonly reader: Reader,
    private readonly maxBytes = Infinity,
  ) {}

  /** Fetches in one round trip what `get` is about to be asked for. */
  async preload(collection: Collection, ids: Iterable<string>): Promise<void> {
    const missing = [...new Set(ids)].filter((id) => this.known(collection, id) === undefined);
    for (let start = 0; start < missing.length; start += IDS_PER_READ) {
      const some = missing.slice(start, start + IDS_PER_READ);
      const found = await this.reader.getMany(collection, some);
      for (const id of some) within(this.loaded, collection).set(id, found.get(id) ?? null);
      for (const document of found.values()) this.hold(jsonBytes(document));
    }
  }

  async get<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc | undefined> {
    if (this.known(collection, id) === undefined) await this.preload(collection, [id]);
    return (this.known(collection, id) ?? undefined) as Doc | undefined;
  }

  /** For a document that an earlier event must have made. */
  async require<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc> {
    return present(await this.get(collection, id), `${id} in ${collection.name}`);
  }

  put<Doc extends Document>(collection: Collection<Doc>, document: Doc): void {
    const changed = within(this.changes, collection);
    const before = changed.size;
    if (changed.set(document.id, document).size > before) this.hold(OVERHEAD_BYTES);
  }

  async update<Doc extends Document>(
    collection: Collection<Doc>,
    id: string,
    change: (before: Doc) => Partial<Doc>,
  ): Promise<void> {
    const before = await this.require(collection, id);
    this.put(collection, { ...before, ...change(before) });
  }

  delete(collection: Collection, id: string): void {
    within(this.changes, collection).set(id, null);
  }

  private hold(bytes: number): void {
    if ((this.bytes += bytes) > this.maxBytes) throw new BatchTooLarge();
  }

  private known(collection: Collection, id: string): Document | null | undefined {
    const changed = this.changes.get(collection)?.get(id);
    return changed === undefined ? this.loaded.get(collection)?.get(id) : changed;
  }
}

function within(layer: Layer, collection: Collection): Map<string, Document | null> {
  let documents = layer.get(collection);
  if (!documents) layer.set(collection, (documents = new Map<string, Document | null>()));
  return documents;
}
