import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { appendCopies, chainHash, GENESIS_HASH, openEventStore } from '@daybook/event-store';
import { verifyLog } from '@daybook/projections';
import { balances, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { step } from '../support/client';
import { editFile, writeFormat1 } from '../support/log-files';
import { scratchFolder } from '../support/scratch';

/** Positions 1–2 open the accounts; transfers of 10, 20 and 30 start at 3, 6 and 9; two large commits follow. */
export async function sampleBook() {
  const { api, data, close } = await openBook();
  await openAccounts(api, { a: {}, b: {} });
  for (const amount of [10, 20, 30])
    await api.post('/transfers', payment('a', 'b', amount, { id: `t${amount}` }));
  for (let round = 0; round < 2; round++)
    await api.post('/commands', { commands: Array(250).fill(step('Transfer', payment('a', 'b', 1))) });
  await balances(api, 'b');
  await close();
  return data;
}

export function copyOf(data: string) {
  const copy = scratchFolder();
  cpSync(data, copy, { recursive: true });
  return copy;
}

/** The book's commits in the tables of format 1. */
export async function inFormat1(data: string) {
  const [copy, log] = [scratchFolder(), await openEventStore({ data, book: 'main' })];
  writeFormat1(join(copy, 'main/log.sqlite'), await log.readCommits(0, 10_000));
  await log.close();
  return copy;
}

/** A copy of the book after someone has been at one of its files. */
export function tampered(data: string, file: 'log' | 'views', sql: string) {
  const copy = copyOf(data);
  editFile(join(copy, 'main', `${file}.sqlite`), sql);
  return copy;
}

export const headHashIn = ({ stdout }: { stdout: string }) => /Head hash: (\w{64})/.exec(stdout)![1];

export async function verifyFolder(data: string) {
  const log = await openEventStore({ data, book: 'main' });
  await verifyLog(log, () => undefined).finally(() => log.close());
}

/** A log that was edited by someone who also computed its hashes anew. */
export async function rewritten(sound: string, edit: (body: string) => string) {
  const data = scratchFolder();
  const [source, target] = await Promise.all(
    [sound, data].map((folder) => openEventStore({ data: folder, book: 'main' })),
  );
  let hash = GENESIS_HASH;
  const commits = (await source.readCommits(0, 10_000)).map((commit) => {
    const edited = { ...commit, events: commit.events.map(edit) };
    return { ...edited, hash: (hash = chainHash(hash, edited)) };
  });
  await appendCopies(target, commits);
  await Promise.all([source.close(), target.close()]);
  return data;
}
