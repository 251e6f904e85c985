import { present } from '@daybook/kernel';
import type { AnyBulkWriteOperation, Db } from 'mongodb';
import {
  type Batch,
  type Collection,
  type Document,
  layoutOf,
  type Reader,
  type ReadModel,
  ReadStore,
} from '../read-store';
import { Catalog, type Entry } from './catalog';
import { connect, timeLimit, watchRole } from './connect';
import { orUnavailable, retrying } from './errors';
import { Lease } from './lease';
import { MongoReader } from './mongo-reader';
import { type Stored, toStored } from './stored-form';

/** Shorter than a query's patience, so that queries outlast the death of the projecting server. */
const LEASE_TERM_MS = 3000;

/** One book's read models in the database `daybook_{book}`. It can be dropped at any time, and is built again. */
export class MongoReadStore extends ReadStore {
  private readonly catalog: Catalog;
  private readonly requirePrimary: () => Promise<void>;
  private lease: Lease;
  private lastWrite: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly db: Db,
    private readonly leaseTermMs: number,
  ) {
    super();
    this.catalog = new Catalog(db);
    this.requirePrimary = watchRole(db.client);
    this.lease = new Lease(db, leaseTermMs);
  }

  static async open(url: string, book: string, leaseTermMs = LEASE_TERM_MS): Promise<MongoReadStore> {
    return new MongoReadStore((await connect(url)).db(`daybook_${book}`), leaseTermMs);
  }

  prepare(model: ReadModel): Promise<void> {
    return persistently(async () => {
      const entry = await this.catalog.entryOf(model);
      if (entry?.layout !== layoutOf(model)) await this.replace(model, entry);
      else if (!entry.indexed) await this.catalog.complete(model, entry);
    });
  }

  reset(model: ReadModel): Promise<void> {
    return persistently(async () => this.replace(model, await this.catalog.entryOf(model)));
  }

  read<T>(work: (reader: Reader) => Promise<T>): Promise<T> {
    return retrying(async () => {
      const session = this.db.client.startSession({ snapshot: true });
      // Said again, because the driver lets a read concern in the URL override the session's.
      const options = { session, readConcern: 'snapshot', ...timeLimit(this.db) } as const;
      try {
        const entries = await orUnavailable(() => this.catalog.list(options));
        await orUnavailable(this.requirePrimary);
        const reader = new MongoReader(this.catalog, entries, options);
        return await work(reader).finally(() => reader.confirm());
      } finally {
        await session.endSession();
      }
    });
  }

  /** Also false unless this process leads. */
  write(batch: Batch): Promise<boolean> {
    // A session carries one transaction at a time.
    const written = this.lastWrite.then(() => this.underLease((lease) => this.commit(batch, lease)));
    this.lastWrite = written.catch(() => undefined);
    return written;
  }

  lead(): Promise<boolean> {
    return this.underLease((lease) => lease.hold());
  }

  async close(): Promise<void> {
    await this.lease.close();
    await orUnavailable(() => this.db.client.close());
  }

  /** Overdue work may yet wake. Its session is ended, so that it cannot write into a later batch. */
  private underLease<T>(work: (lease: Lease) => Promise<T>): Promise<T> {
    const { lease } = this;
    return persistently(
      () => work(lease),
      () => {
        void lease.close();
        if (this.lease === lease) this.lease = new Lease(this.db, this.leaseTermMs);
      },
    );
  }

  private async replace(model: ReadModel, former: Entry | undefined): Promise<void> {
    // A batch for the former generation is lost either way, and its locks would hold this up.
    if (former) await this.lease.abortOpenBatch();
    await this.catalog.replace(model, former);
  }

  private async commit({ advances, changes }: Batch, lease: Lease): Promise<boolean> {
    const { session } = lease;
    // The driver's withTransaction would go on trying for two minutes.
    session.startTransaction({ readConcern: { level: 'snapshot' } });
    try {
      if (!(await lease.passFence())) return false;
      const entries = await this.catalog.list({ session });
      for (const { model, from } of advances) {
        const entry = entries.find(({ _id }) => _id === model.name);
        if (entry?.indexed && entry.layout === layoutOf(model) && entry.position === from) continue;
        await session.abortTransaction();
        await this.mend(model, entry);
        return false;
      }
      for (const [collection, documents] of changes) {
        const stored = present(this.catalog.locate(entries, collection), `the collection ${collection.name}`);
        if (documents.size > 0)
          await stored.bulkWrite(operationsOf(collection, documents), { session, ordered: false });
      }
      // If a reset has changed an entry since it was read above, this is a write conflict.
      for (const { model, to } of advances) await this.catalog.advance(model, to, session);
      await session.commitTransaction();
      return true;
    } finally {
      if (session.inTransaction()) await session.abortTransaction();
    }
  }

  /** Sees to whatever would have the next batch refused as well. */
  private async mend(model: ReadModel, entry: Entry | undefined): Promise<void> {
    // The database was dropped.
    if (!entry) await this.catalog.replace(model, undefined);
    // Another release has prepared this model, and only that release can project it.
    else if (entry.layout !== layoutOf(model)) await this.lease.stepDown();
    else if (!entry.indexed) await this.catalog.complete(model, entry);
  }
}

function persistently<T>(work: () => Promise<T>, onOverdue?: () => void): Promise<T> {
  return orUnavailable(() => retrying(work), onOverdue);
}

function operationsOf(
  collection: Collection,
  documents: ReadonlyMap<string, Document | null>,
): AnyBulkWriteOperation<Stored>[] {
  return Array.from(documents, ([_id, document]) =>
    document
      ? { replaceOne: { filter: { _id }, replacement: toStored(collection, document), upsert: true } }
      : { deleteOne: { filter: { _id } } },
  );
}
