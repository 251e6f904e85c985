import type { Condition, Decimal } from '@daybook/kernel';
import type { Collection as MongoCollection, CommandOperationOptions, FindOptions, Long } from 'mongodb';
import {
  type Checkpoint,
  type Collection,
  type Document,
  type Found,
  type KeyOf,
  layoutOf,
  NO_CHECKPOINT,
  type Reader,
  type ReadModel,
  type Search,
} from '../read-store';
import { fromLimbs, type Limbs, LIMBS } from './amounts';
import type { Catalog, Entry } from './catalog';
import { orUnavailable, Superseded } from './errors';
import { type Filter, filterOf, searchFilter } from './filter';
import { pathOf, type Stored } from './stored-form';

/** Keeps a command far below 16 MiB. */
const IDS_PER_QUERY = 2000;

/** Reads in one snapshot session, whose moment was fixed by reading `entries`. */
export class MongoReader implements Reader {
  private readonly foundEmpty = new Map<Collection, string>();

  constructor(
    private readonly catalog: Catalog,
    private readonly entries: readonly Entry[],
    private readonly options: CommandOperationOptions,
  ) {}

  async checkpoint(model: ReadModel): Promise<Checkpoint> {
    const entry = this.entries.find(({ _id, layout }) => _id === model.name && layout === layoutOf(model));
    return entry ? { position: entry.position, hash: entry.hash } : NO_CHECKPOINT;
  }

  async get<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc | undefined> {
    return (await this.getMany(collection, [id])).get(id);
  }

  async getMany<Doc extends Document>(
    collection: Collection<Doc>,
    ids: readonly string[],
  ): Promise<Map<string, Doc>> {
    const found = new Map<string, Doc>();
    for (let start = 0; start < ids.length; start += IDS_PER_QUERY) {
      const some = ids.slice(start, start + IDS_PER_QUERY);
      for (const document of await this.select(collection, { _id: { $in: some } }, some.length))
        found.set(document.id, document);
    }
    return found;
  }

  async find<Doc extends Document>(collection: Collection<Doc>, search: Search<Doc>): Promise<Found<Doc>> {
    const { orderBy, descending, limit, maxBytes } = search;
    const sort = new Map(orderBy.map((key) => [pathOf(key), descending ? -1 : 1] as const));
    // To MongoDB a limit of 0 is no limit.
    return limit === 0
      ? []
      : this.select(collection, searchFilter(collection, search), limit, sort, maxBytes);
  }

  async count(collection: Collection, where?: Condition): Promise<number> {
    return (await this.totals<{ count: number }>(collection, where, { count: { $sum: 1 } }))?.count ?? 0;
  }

  async sum<Doc extends Document>(
    collection: Collection<Doc>,
    key: KeyOf<Doc>,
    where?: Condition,
  ): Promise<Decimal> {
    const sums = Object.fromEntries(
      LIMBS.map((limb) => [limb, { $sum: `$${pathOf(key, 'limbs')}.${limb}` }]),
    );
    return fromLimbs((await this.totals<Limbs<number | Long>>(collection, where, sums)) ?? {});
  }

  /** A snapshot does not keep a dropped collection, which then reads as empty. Rejects if that may have happened. */
  confirm(): Promise<void> {
    return orUnavailable(async () => {
      if (this.foundEmpty.size === 0) return;
      const now = await this.catalog.list();
      for (const [collection, name] of this.foundEmpty)
        if (this.catalog.locate(now, collection)?.collectionName !== name) throw new Superseded();
    });
  }

  private async select<Doc extends Document>(
    collection: Collection<Doc>,
    filter: Filter,
    limit: number,
    sort?: FindOptions['sort'],
    maxBytes = Infinity,
  ): Promise<Found<Doc>> {
    const options = { ...this.options, sort, limit, batchSize: limit + 1, projection: { _json: 1 } };
    return this.query(collection, async (stored) => {
      const found: Found<Doc> = [];
      let bytes = 0;
      // The server sends at most 16 MiB at a time, and leaving the loop closes its cursor.
      for await (const { _json } of stored.find(filter, options)) {
        found.push(JSON.parse(_json) as Doc);
        if ((bytes += Buffer.byteLength(_json)) > maxBytes) return Object.assign(found, { isCut: true });
      }
      return found;
    });
  }

  private async totals<Row extends object>(
    collection: Collection,
    where: Condition | undefined,
    accumulators: Filter,
  ): Promise<Row | undefined> {
    const pipeline = [{ $match: filterOf(collection, where) }, { $group: { _id: null, ...accumulators } }];
    return (
      await this.query(collection, (stored) => stored.aggregate<Row>(pipeline, this.options).toArray())
    )[0];
  }

  private async query<Row>(
    collection: Collection,
    run: (stored: MongoCollection<Stored>) => Promise<Row[]>,
  ): Promise<Row[]> {
    const stored = this.catalog.locate(this.entries, collection);
    if (!stored) return [];
    const rows = await orUnavailable(() => run(stored));
    if (rows.length === 0) this.foundEmpty.set(collection, stored.collectionName);
    return rows;
  }
}
