import { randomBytes } from 'node:crypto';
import { openEventStore } from '@daybook/event-store';
import { compareText, type Condition } from '@daybook/kernel';
import { defineCollection, openReadStore } from '@daybook/read-store';
import { chainOf } from '../contracts/commits';
import { eventStoreContract } from '../contracts/event-store.contract';
import { readStoreContract } from '../contracts/read-store.contract';
import { balances, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { MONGO, mongoBook } from '../support/mongodb';
import {
  describeWithPostgres,
  newPostgresBook,
  POSTGRES_URL,
  sql,
  startPgBouncer,
} from '../support/postgres';
import { afterFile } from '../support/scratch';

function contracts(url: () => string) {
  const opener = <Store>(open: (location: ReturnType<typeof newPostgresBook>) => Store) => {
    const location = newPostgresBook(url());
    return () => open(location);
  };
  describe('the log', () => eventStoreContract(() => opener(openEventStore)));
  describe('the read models', () => readStoreContract(() => opener(openReadStore)));
}

describeWithPostgres('PostgreSQL', () => {
  contracts(() => POSTGRES_URL);

  test('servers that start together make one book', async () => {
    const location = newPostgresBook();
    const model = { name: 'notes', version: 1, collections: [defineCollection('notes')] };
    const start = async () => {
      const [log, views] = await Promise.all([openEventStore(location), openReadStore(location)]);
      await views.prepare(model);
      return log.head().finally(() => Promise.all([log.close(), views.close()]));
    };
    expect(await Promise.all([start(), start(), start(), start()])).toEqual([0, 0, 0, 0]);
    expect(await sql(POSTGRES_URL, `SELECT FROM "daybook_${location.book}".book`)).toHaveLength(1);
  });

  test('texts too long for an index are found, and ordered, in full', async () => {
    const location = newPostgresBook();
    const stem = randomBytes(3000).toString('hex');
    const texts = ['d', 'a', '\u0000', '😀', '', 'c', '\uffff'].map((end) => stem + end);
    texts.push('', 'z', stem.slice(0, 600), stem.slice(0, 601));
    const sorted = texts.toSorted(compareText);

    const log = await openEventStore(location);
    afterFile(() => log.close());
    await log.append(0, chainOf(texts.map((name) => ({ streams: [name] }))));
    expect(await log.streamHeads([...texts, `${stem}b`], texts.length)).toEqual(
      new Map(texts.map((name, at) => [name, at + 1])),
    );

    const notes = defineCollection<{ id: string; a: string; b: string }>('notes', { a: 'text', b: 'text' }, [
      ['a', 'b', 'id'],
    ]);
    const model = { name: 'notes', version: 1, collections: [notes] };
    const views = await openReadStore(location);
    afterFile(() => views.close());
    await views.prepare(model);
    await views.write({
      advances: [{ model, from: 0, to: { position: 1, hash: 'h' } }],
      changes: new Map([[notes, new Map(texts.map((id) => [id, { id, a: id, b: id }]))]]),
    });
    const ids = async (where?: Condition, after?: string[], limit = 100) =>
      (await views.read((reader) => reader.find(notes, { where, orderBy: ['a'], after, limit }))).map(
        ({ id }) => id,
      );
    for (const [at, text] of sorted.entries()) {
      expect(await ids({ field: 'b', eq: text })).toEqual([text]);
      expect(await ids({ field: 'b', lt: text })).toEqual(sorted.slice(0, at));
      expect(await ids(undefined, [text], 1)).toEqual(sorted.slice(at + 1, at + 2));
    }
  });

  test('a book of a newer format is refused, also by a server that has it open', async () => {
    const location = newPostgresBook();
    const log = await openEventStore(location);
    afterFile(() => log.close());
    await sql(POSTGRES_URL, `UPDATE "daybook_${location.book}".book SET format = format + 1`);
    const refusal = { problem: { code: 'UNSUPPORTED_FORMAT' } };
    expect(await log.append(0, chainOf([{}]))).toBe('conflict');
    await expect(log.head()).rejects.toMatchObject(refusal);
    await expect(openEventStore(location)).rejects.toMatchObject(refusal);
  });

  test('nothing is chained to a commit that was replaced by one of the same length', async () => {
    const location = newPostgresBook();
    const stale = await openEventStore(location);
    const [lost, next] = chainOf([{}], [{}]);
    await stale.append(0, [lost]);
    await sql(POSTGRES_URL, `DROP SCHEMA "daybook_${location.book}" CASCADE`);
    const fresh = await openEventStore(location);
    afterFile(() => Promise.all([stale.close(), fresh.close()]));
    await fresh.append(0, chainOf([{}]));
    expect(await stale.append(1, [next])).toBe('conflict');
    await expect(stale.readCommits(1, 1)).rejects.toThrow('cut or replaced');
  });

  test(`it keeps only the log if the read models are in ${MONGO}`, async () => {
    const { book, postgresUrl } = newPostgresBook();
    const { api, close } = await openBook({ book, postgresUrl, mongoUrl: (await mongoBook(book)).mongoUrl });
    await openAccounts(api, { a: {}, b: {} });
    await api.post('/transfers', payment('a', 'b', 5));
    expect(await balances(api, 'b')).toEqual(['5.00']);
    await close();
    const tables = await sql(
      postgresUrl,
      `SELECT tablename FROM pg_tables WHERE schemaname = 'daybook_${book}'`,
    );
    expect(tables).toContainEqual({ tablename: 'commits' });
    expect(tables).not.toContainEqual({ tablename: 'read_models' });
  });

  test('a name that PostgreSQL would shorten is refused', async () => {
    const location = { ...newPostgresBook(), book: 'x'.repeat(56) };
    await expect(openEventStore(location)).rejects.toThrow('more than 63 bytes');
  });
});

describeWithPostgres('PostgreSQL behind PgBouncer, in a Latin-1 database that sorts as Swedish', () => {
  let pooled: string;
  beforeAll(async () => {
    const name = `latin_${randomBytes(8).toString('hex')}`;
    const locale = `LOCALE 'C' LOCALE_PROVIDER icu ICU_LOCALE 'sv'`;
    await sql(POSTGRES_URL, `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'LATIN1' ${locale}`);
    afterFile(() => sql(POSTGRES_URL, `DROP DATABASE ${name} WITH (FORCE)`));
    await sql(POSTGRES_URL, `ALTER DATABASE ${name} SET default_transaction_isolation = serializable`);
    pooled = await startPgBouncer(new URL(name, POSTGRES_URL).href);
  });
  contracts(() => pooled);
});
