import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { logFileOf, openEventStore, remoteLogOf, SqliteEventStore } from '@daybook/event-store';
import { messageOf } from '@daybook/kernel';
import { type Head, verifyLog } from '@daybook/projections';
import type { Settings } from '../../server/settings';
import { copyWebhookProgress } from '../../server/webhooks/roster';
import { copyLog, interrupted } from '../migrate/copy-log';
import { withProgress } from '../progress';
import { createFile } from './new-file';
import { closing } from './stores';

export async function restore(settings: Settings, file: string): Promise<void> {
  if (!existsSync(file) || (await stat(file)).size === 0) throw new Error(`There is no backup at ${file}.`);
  const server = remoteLogOf(settings);
  const { position, hash } = await (server
    ? toServer(settings, file, server)
    : toFile(logFileOf(settings), file));
  console.log(`The book "${settings.book}" is restored up to position ${position}.\nHead hash: ${hash}`);
}

function toFile(target: string, file: string): Promise<Head> {
  return createFile(target, async (draft) => {
    // SQLite would apply a lost log's leftover journal to the restored file.
    await Promise.all(['-wal', '-shm'].map((suffix) => rm(target + suffix, { force: true })));
    return checkedCopy(file, draft);
  });
}

/** The target may hold the beginning of the backup, which is what an interrupted restore leaves. */
async function toServer(settings: Settings, file: string, server: string): Promise<Head> {
  const folder = await mkdtemp(join(tmpdir(), 'daybook-restore-'));
  try {
    const draft = join(folder, 'log.sqlite');
    const head = await checkedCopy(file, draft);
    await closing(openEventStore(settings), async (target) => {
      if ((await target.head()) > head.position)
        throw new Error(
          `${server} already has a longer book "${settings.book}", which will not be overwritten.`,
        );
      await closing(SqliteEventStore.open(draft), async (source) => {
        await copyLog(source, target, head, server);
        await copyWebhookProgress(source, target, head.position);
      }).catch((error: unknown) => {
        throw interrupted('restore', error);
      });
    });
    return head;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The backup itself is never opened, since SQLite may write to a file that it reads. */
async function checkedCopy(file: string, draft: string): Promise<Head> {
  await copyFile(file, draft);
  await chmod(draft, 0o644);
  return closing(SqliteEventStore.open(draft), (log) =>
    withProgress('Checking the backup', (report) => verifyLog(log, report)),
  ).catch((error: unknown) => {
    throw new Error(`${file} was not restored. ${messageOf(error)}`);
  });
}
