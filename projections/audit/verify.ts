import {
  DamagedLog,
  type EventStore,
  GENESIS_HASH,
  lastPositionOf,
  verifiedPages,
} from '@daybook/event-store';
import { AggregateAudit } from './aggregate-audit';
import { checkIndexes } from './index-audit';
import type { OnProgress } from './rebuild';

export { checkReadModels } from './read-model-audit';

export interface Head {
  readonly position: number;
  readonly hash: string;
}

/**
 * Checks the hash chain, the indexes, the invariants and the snapshots, and throws at the first fault.
 * Whoever can edit the log can compute its hashes anew, so only `earlierHash`, kept elsewhere, proves that nobody has.
 */
export async function verifyLog(
  log: EventStore,
  onProgress: OnProgress,
  earlierHash?: string,
): Promise<Head> {
  const position = await log.head();
  const audit = new AggregateAudit(log);
  let hash = GENESIS_HASH;
  let holdsEarlier = earlierHash === undefined || earlierHash === hash;
  for await (const page of verifiedPages(log, position)) {
    for (const commit of page) {
      await audit.follow(commit);
      hash = commit.hash;
      holdsEarlier ||= hash === earlierHash;
    }
    await checkIndexes(log, page);
    onProgress(Math.max(...page.map(lastPositionOf)), position);
  }
  audit.finish();
  const [stray] = await log.readEvents({ after: position, limit: 1 });
  if (stray && stray.position > (await log.head()))
    throw new DamagedLog(position + 1, 'there are events here that belong to no commit');
  if (!holdsEarlier)
    throw new Error(
      `No commit up to position ${position} has the earlier head hash. The log was cut or rewritten since.`,
    );
  return { position, hash };
}
