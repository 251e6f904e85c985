import { cpSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type Commit, indexed, lastPositionOf } from '@daybook/event-store';
import Database from 'better-sqlite3';
import { BLOCK_DICTIONARY } from '../../libs/event-store/sqlite/block-dictionary';

/** Runs SQL on a file. `edited(content, pattern, text)` replaces text inside a block of the log. */
export function editFile(file: string, sql: string) {
  const options = { dictionary: BLOCK_DICTIONARY };
  const edited = (content: Buffer, pattern: string, text: string) =>
    deflateRawSync(
      inflateRawSync(content, options).toString().replace(new RegExp(pattern, 'g'), text),
      options,
    );
  new Database(file).function('edited', edited).exec(sql).close();
}

/** Makes a log of format 1 with these commits, in the tables of the fixture that the first release wrote. */
export function writeFormat1(file: string, commits: readonly Commit[]) {
  mkdirSync(dirname(file), { recursive: true });
  cpSync(join(__dirname, '../fixtures/format-1/log.sqlite'), file);
  const db = new Database(file).exec('BEGIN');
  for (const table of ['commits', 'events', 'stream_events', 'snapshots', 'checkpoints'])
    db.exec(`DELETE FROM ${table}`);
  const [addCommit, addEvent, list] = [
    'commits VALUES (?, ?, ?, ?, ?)',
    'events VALUES (?, ?, ?)',
    'stream_events VALUES (?, ?)',
  ].map((rest) => db.prepare(`INSERT INTO ${rest}`));
  for (const commit of commits.map(indexed)) {
    const { first, header, hash, receipts, events, index } = commit;
    addCommit.run(lastPositionOf(commit), first, header, hash, receipts);
    index.forEach(({ type, streams }, offset) => {
      addEvent.run(first + offset, type, events[offset]);
      for (const stream of streams) list.run(stream, first + offset);
    });
  }
  db.exec('COMMIT').close();
}
