import {
  appendCopies,
  type EventStore,
  GENESIS_HASH,
  lastPositionOf,
  SqliteEventStore,
  verifiedPages,
} from '@daybook/event-store';
import type { Head } from '@daybook/projections';
import type { Settings } from '../../server/settings';
import { copyWebhookProgress } from '../../server/webhooks/roster';
import { type ReportProgress, withProgress } from '../progress';
import { createFile } from './new-file';
import { closing, openExistingLog } from './stores';

/** A backup is an embedded log, whichever store it came from. */
export async function backup(settings: Settings, file: string): Promise<void> {
  const { position, hash } = await closing(openExistingLog(settings), (log) =>
    createFile(file, (draft) =>
      closing(SqliteEventStore.open(draft), (target) =>
        withProgress('Copying', (report) => copy(log, target, report)),
      ),
    ),
  );
  console.log(`${file} holds the book "${settings.book}" up to position ${position}.\nHead hash: ${hash}`);
}

async function copy(source: EventStore, target: EventStore, report: ReportProgress): Promise<Head> {
  const position = await source.head();
  let hash = GENESIS_HASH;
  for await (const page of verifiedPages(source, position)) {
    await appendCopies(target, page);
    hash = page.at(-1)?.hash ?? hash;
    report(Math.max(...page.map(lastPositionOf)), position);
  }
  await copyWebhookProgress(source, target, position);
  return { position, hash };
}
