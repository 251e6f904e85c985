import { type EventStore, logFileOf, type LogLocation, remoteLogOf } from '@daybook/event-store';
import Database from 'better-sqlite3';
import { BUS_CHECKPOINT } from '../../server/bus/event-publisher';
import { copyWebhookProgress } from '../../server/webhooks/roster';

/** The names of what a log keeps besides its commits. */
interface SavedState {
  readonly checkpoints: readonly string[];
  readonly snapshots: readonly string[];
}

/** Nothing may point past the copied log, even if a server is still writing to the source. */
export async function copySavedState(
  from: LogLocation,
  source: EventStore,
  target: EventStore,
  head: number,
): Promise<void> {
  const { checkpoints, snapshots } = listSavedState(from);
  for (const name of checkpoints) {
    const position = Math.min(await source.loadCheckpoint(name), head);
    if (position > 0) await target.saveCheckpoint(name, position);
  }
  await copyWebhookProgress(source, target, head);
  for (const stream of snapshots) {
    const snapshot = await source.loadSnapshot(stream);
    if (snapshot && snapshot.position <= head) await target.saveSnapshots([snapshot]);
  }
}

/** The port finds these only by name. An embedded log's file lists them; another log's snapshots are made anew. */
function listSavedState(location: LogLocation): SavedState {
  if (remoteLogOf(location) !== undefined) return { checkpoints: [BUS_CHECKPOINT], snapshots: [] };
  const db = new Database(logFileOf(location), { readonly: true });
  try {
    const column = (query: string): string[] => db.prepare(query).pluck().all() as string[];
    return {
      checkpoints: column('SELECT name FROM checkpoints'),
      snapshots: column('SELECT stream FROM snapshots'),
    };
  } finally {
    db.close();
  }
}
