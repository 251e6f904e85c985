import { notFound, ok, quoted, type Result } from '@daybook/kernel';
import { Archive, archiveIdOf } from '../domain/bookings/archive';
import { monthsMeeting } from '../domain/bookings/archiving';
import type { Entry } from '../domain/entry/state';
import type { Slot } from '../domain/facts';
import { evolveLocks } from '../domain/locks/evolve';
import { LockOrigin } from '../domain/streams';
import { loadEntry, type Reading } from './load';
import { awaitedPast, foresee, serveInThought } from './waiting';

/** The stock as a new lock for the period would find it, and as though `ignoredLockId` were released. */
export async function loadOffer(
  session: Reading,
  productId: string,
  period: Slot,
  ignoredLockId: string | undefined,
): Promise<Result<{ readonly entry: Entry; readonly past: readonly Archive[] }>> {
  const { now, budget } = session;
  const loaded = await loadEntry(session, productId);
  const ahead = loaded.ok ? await foresee(session, loaded.value) : loaded;
  if (!ahead.ok) return ahead;
  const ignored = ignoredLockId === undefined ? undefined : await session.load(LockOrigin, ignoredLockId);
  if (ignoredLockId !== undefined && ignored?.productId !== productId)
    return notFound(`lock of ${quoted(productId)} with the id`, ignoredLockId);

  let { entry } = ahead.value;
  const { terms, startedAt = now, archived } = ignored ?? {};
  if (terms && entry.locks.has(terms.lockId))
    entry = evolveLocks(entry, { type: 'ResourceUnlocked', data: { productId, ...terms } }, now);
  const past: Archive[] = [];
  const periods = [period, ...(ignored ? awaitedPast(session, entry) : [])];
  for (const month of monthsMeeting(entry, periods, now, budget)) {
    const archive = await session.load(Archive, archiveIdOf(productId, month));
    past.push(
      terms && archived?.month === month
        ? Archive.evolve(
            archive,
            { type: 'BookingRecalled', data: { productId, ...terms, ...archived, startedAt } },
            now,
          )
        : archive,
    );
  }
  // A release would hand its stock to the locks that wait.
  const served = ignored ? serveInThought(session, entry, past, 0) : ok({ entry });
  return served.map((after) => ({ entry: after.entry, past }));
}
