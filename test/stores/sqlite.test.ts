import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCommitPage, SqliteEventStore, STORAGE_FORMAT } from '@daybook/event-store';
import { SqliteReadStore } from '@daybook/read-store';
import Database from 'better-sqlite3';
import { chainOf } from '../contracts/commits';
import { eventStoreContract } from '../contracts/event-store.contract';
import { readStoreContract } from '../contracts/read-store.contract';
import { scratchFolder } from '../support/scratch';

describe('the SQLite log', () => {
  eventStoreContract(() => {
    const file = join(scratchFolder(), 'log.sqlite');
    return () => SqliteEventStore.open(file);
  });

  test('a file of a newer format is refused and left as it is', async () => {
    const file = join(scratchFolder(), 'log.sqlite');
    new Database(file).exec(`PRAGMA user_version = ${STORAGE_FORMAT + 1}`).close();
    const before = readFileSync(file);
    await expect(SqliteEventStore.open(file)).rejects.toThrow(/storage format 3.*Upgrade Daybook/);
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});

describe('the SQLite log with its writer on a thread', () => {
  // A worker thread runs the built files, which Jest does not transform.
  const built = jest.requireActual('../../dist/libs/event-store');
  eventStoreContract(() => {
    const file = join(scratchFolder(), 'log.sqlite');
    return () => built.SqliteEventStore.open(file, { threads: true });
  });
});

describe('the SQLite read store', () => {
  readStoreContract(() => {
    const file = join(scratchFolder(), 'views.sqlite');
    return () => SqliteReadStore.open(file);
  });
});

test('a page of commits is bounded by size as well as by events', async () => {
  const log = await SqliteEventStore.open(join(scratchFolder(), 'log.sqlite'));
  await log.append(0, chainOf(...Array(100).fill(Array(10).fill({ data: { text: 'x'.repeat(50_000) } }))));
  const pages = [
    await readCommitPage(log, 0, 8000),
    await readCommitPage(log, 0, 15),
    await readCommitPage(log, 990, 8000),
  ];
  expect(pages.map(({ commits, isFull }) => [commits.length, isFull])).toEqual([
    [34, true],
    [2, true],
    [1, false],
  ]);
  await log.close();
});
