import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCommitPage, SqliteEventStore, STORAGE_FORMAT } from '@daybook/event-store';
import { SqliteReadStore } from '@daybook/read-store';
import Database from 'better-sqlite3';
import { chainOf, stored } from '../contracts/commits';
import { eventStoreContract } from '../contracts/event-store.contract';
import { readStoreContract } from '../contracts/read-store.contract';
import { writeFormat1 } from '../support/log-files';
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

describe('a SQLite log of format 1', () => {
  const commits = chainOf(...[3, 1, 40, 2].map((length) => Array(length).fill({})));
  const formatOf = (db: Database.Database) => db.pragma('user_version', { simple: true });

  function olderLog() {
    const file = join(scratchFolder(), 'log.sqlite');
    writeFormat1(file, commits.slice(0, 2));
    return file;
  }

  test('is left as it is by reading, and read as one log with what is added', async () => {
    const file = olderLog();
    const [reader, writer] = [await SqliteEventStore.open(file), await SqliteEventStore.open(file)];
    const db = new Database(file);
    expect([await reader.head(), await reader.loadRegister('any'), formatOf(db)]).toEqual([4, undefined, 1]);
    await writer.append(4, commits.slice(2));
    expect([await reader.readCommits(0, 100), formatOf(db)]).toEqual([commits.map(stored), 2]);
    for (const filter of [{}, { stream: 'note-1' }, { type: 'Noted' }]) {
      const read = async (newestFirst: boolean) =>
        (await reader.readEvents({ ...filter, after: 2, upTo: 6, limit: 3, newestFirst })).map(
          ({ position }) => position,
        );
      expect([await read(false), await read(true)]).toEqual([
        [3, 4, 5],
        [6, 5, 4],
      ]);
    }
    expect([
      ...(await reader.streamHeads(['note-1'], 4)).values(),
      ...(await reader.streamHeads(['note-1'], 45)).values(),
    ]).toEqual([4, 45]);
    await Promise.all([reader.close(), writer.close(), db.close()]);
  });

  test('once marked, fails the statements of an older server that has it open', async () => {
    const file = olderLog();
    const older = new Database(file);
    const head = older.prepare('SELECT coalesce(max(last), 0) FROM commits').pluck();
    expect(head.get()).toBe(4);
    const log = await SqliteEventStore.open(file);
    await log.markFormat();
    expect(() => head.get()).toThrow('no such table');
    older.pragma(`user_version = ${STORAGE_FORMAT + 1}`);
    for (const call of [() => log.head(), () => log.append(4, commits.slice(2))])
      await expect(call()).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
    await Promise.all([log.close(), older.close()]);
  });

  test('is whole after a kill in the middle of its upgrade', async () => {
    const file = olderLog();
    const script = `
      const Database = require('better-sqlite3');
      const { exec } = Database.prototype;
      Database.prototype.exec = function (sql) {
        exec.call(this, 'PRAGMA cache_size = 1;' + sql.slice(0, sql.indexOf('CREATE TABLE listings')));
        process.kill(process.pid, 'SIGKILL');
      };
      require('./dist/libs/event-store').SqliteEventStore.open(process.argv[1]).then((log) => log.markFormat());`;
    expect(spawnSync(process.execPath, ['-e', script, file], { cwd: join(__dirname, '../..') }).signal).toBe(
      'SIGKILL',
    );
    const log = await SqliteEventStore.open(file);
    await log.append(4, commits.slice(2));
    expect(await log.readCommits(0, 100)).toEqual(commits.map(stored));
    await log.close();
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
