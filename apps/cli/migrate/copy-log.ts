import {
  appendCopies,
  commitHolding,
  commitPages,
  DamagedLog,
  type EventStore,
  GENESIS_HASH,
  lastPositionOf,
  type LogLocation,
  remoteLogOf,
  verifiedPages,
} from '@daybook/event-store';
import { present, ProblemError } from '@daybook/kernel';
import type { Head } from '@daybook/projections';
import { withProgress } from '../progress';

/** Where a log is, for a message. */
export function placeOf(location: LogLocation): string {
  return remoteLogOf(location) ?? location.data;
}

/**
 * Copies what the target lacks of a log that was checked up to `head`, and checks the copy. Gives the number of events
 * that it added. A copy that was interrupted can be run again.
 */
export async function copyLog(
  source: EventStore,
  target: EventStore,
  head: Head,
  place: string,
): Promise<number> {
  const there = await commonLength(source, target, head.position, place);
  await copyCommits(source, target, there, head.position);
  if ((await checkChain(target, head.position, 'the copy')) !== head.hash)
    throw anotherHistory(place, head.position);
  return head.position - there;
}

/** Checks the hash chain, and gives its last hash. */
export function checkChain(store: EventStore, head: number, what: string): Promise<string> {
  return withProgress(`Checking ${what}`, async (report) => {
    let hash = GENESIS_HASH;
    try {
      for await (const page of verifiedPages(store, head)) {
        const last = present(page.at(-1), 'a commit');
        hash = last.hash;
        report(lastPositionOf(last), head);
      }
    } catch (error) {
      throw error instanceof DamagedLog ? new Error(`In ${what}: ${error.message}`, { cause: error }) : error;
    }
    return hash;
  });
}

/** How much of the source the target holds. One hash vouches for all that came before it. */
async function commonLength(
  source: EventStore,
  target: EventStore,
  head: number,
  place: string,
): Promise<number> {
  const reached = await target.head();
  if (head === 0 && reached > 0) throw anotherHistory(place, 1);
  const shared = Math.min(head, reached);
  const [ours, theirs] = await Promise.all([commitHolding(source, shared), commitHolding(target, shared)]);
  if (ours?.hash !== theirs?.hash) throw anotherHistory(place, shared);
  return shared;
}

function copyCommits(source: EventStore, target: EventStore, after: number, head: number): Promise<void> {
  return withProgress('Copying', async (report) => {
    for await (const page of commitPages(source, after)) {
      const commits = page.filter(({ first }) => first <= head);
      const last = commits.at(-1);
      if (!last) return;
      await appendCopies(target, commits);
      report(lastPositionOf(last), head);
    }
  });
}

function anotherHistory(place: string, position: number): Error {
  return new Error(
    `${place} holds another history under this book's name: the two differ at or before position ${position}.`,
  );
}

/** A store's own advice, to retry with an idempotency key, is meant for callers of the API. */
export function interrupted(work: string, error: unknown): unknown {
  if (!(error instanceof ProblemError)) return error;
  const reason = error.cause instanceof Error ? error.cause.message : error.message;
  return new Error(`The ${work} stopped (${reason}). Run it again to go on from there.`, { cause: error });
}
