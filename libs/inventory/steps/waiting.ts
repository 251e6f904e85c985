// Serves the locks that wait: within the commit that frees stock, in later ones, and in thought until then.
import type { Session } from '@daybook/contract';
import { Budget, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import type { Archive } from '../domain/bookings/archive';
import { hasOverdueLock } from '../domain/entry/overdue';
import { type Entry, lockIn } from '../domain/entry/state';
import type { InventoryEvent, ResourceLocked } from '../domain/events';
import type { Slot } from '../domain/facts';
import { dateOf } from '../domain/instances/instance';
import { evolveLocks } from '../domain/locks/evolve';
import { spanOf } from '../domain/locks/lock';
import { inventoryEvents } from '../domain/streams';
import { type Handover, handOver, isHandoverDue } from '../domain/waiting/handover';
import { allowanceOf } from './allowance';
import { loadPast, type Reading, reload } from './load';

/** Kept free for what the command has yet to record, and for its answer. */
const RESERVED_BYTES = 64 * 1024;

export type Foreseen = Pick<Handover, 'entry' | 'events'>;

/** Spares each of a run of commands from working out the same handover. It holds while no goods expire. */
const foreseen = new WeakMap<Entry, Foreseen & { readonly day: string }>();

/** Hands over what the commit's allowance covers, and defers the rest. `among` are the instances that were freed. */
export async function serveWaiting(
  session: Session,
  entry: Entry,
  among: readonly string[] | undefined,
): Promise<Entry> {
  if (entry.waiting.size === 0 || entry.owed.HANDOVER === 0) return entry;
  // Those whom a deferred handover has already passed may be able to use this stock.
  if (entry.owed.HANDOVER !== undefined) return recorded(session, entry, [deferral(entry, 0)]);
  const allowance = allowanceOf(session);
  const { events, bytes, resumeAt } = handOver(entry, {
    now: session.now,
    past: await pastOfWaiting(session, entry),
    among,
    from: 0,
    budget: allowance.serving,
    bytes: Math.min(allowance.bytes, session.bytesLeft - RESERVED_BYTES),
  });
  allowance.bytes -= bytes;
  return recorded(session, entry, resumeAt === undefined ? events : [...events, deferral(entry, resumeAt)]);
}

/** Goes on with a deferred handover, in a commit that has nothing else to do. */
export async function resumeHandover(session: Session, entry: Entry): Promise<void> {
  const from = entry.owed.HANDOVER;
  if (from === undefined) return;
  const { events, resumeAt } = handOver(entry, {
    now: session.now,
    past: await pastOfWaiting(session, entry),
    from,
    budget: new Budget(session.budget.left / 2),
    bytes: session.bytesLeft - RESERVED_BYTES / 8,
    isAlone: true,
  });
  const finished = {
    type: 'WorkFinished',
    data: { productId: entry.product.productId, work: 'HANDOVER' },
  } as const;
  await recorded(session, entry, [...events, resumeAt === undefined ? finished : deferral(entry, resumeAt)]);
}

/** The entry as it will be once all who wait have been served. Only what is free there may go to a newcomer. */
export async function foresee(session: Reading, entry: Entry): Promise<Result<Foreseen>> {
  const { now } = session;
  if (!isHandoverDue(entry, now)) return ok({ entry, events: [] });
  const known = foreseen.get(entry);
  if (known?.day === dateOf(now)) return ok(known);
  const from = hasOverdueLock(entry, now) ? 0 : (entry.owed.HANDOVER ?? 0);
  const handover = serveInThought(session, entry, await pastOfWaiting(session, entry), from);
  if (handover.ok) foreseen.set(entry, { ...handover.value, day: dateOf(now) });
  return handover;
}

/** Serves all who wait from that place in the queue on, and records nothing. */
export function serveInThought(
  session: Reading,
  entry: Entry,
  past: readonly Archive[],
  from: number,
): Result<Foreseen> {
  const { foresight: budget } = allowanceOf(session);
  const handover = handOver(entry, { now: session.now, past, from, budget, bytes: Infinity });
  return handover.resumeAt === undefined
    ? ok(handover)
    : refuse(
        'OVERLOADED',
        `Stock of ${quoted(entry.product.productId)} is being handed to the locks that wait. Try again shortly.`,
      );
}

/** A lock that took only what the others leave changes nothing for them. */
export function foreseeAfter(entry: Entry, before: Foreseen, event: ResourceLocked, now: Instant): void {
  if (isHandoverDue(entry, now))
    foreseen.set(entry, {
      events: before.events,
      entry: evolveLocks(before.entry, event, now),
      day: dateOf(now),
    });
}

/** Gives one lock at once what a deferred handover is about to give it. */
export async function serveAhead(session: Session, entry: Entry, lockId: string): Promise<Result<Entry>> {
  if (lockIn(entry, lockId).status !== 'WAITING') return ok(entry);
  const ahead = await foresee(session, entry);
  if (!ahead.ok) return ahead;
  return ok(
    await recorded(
      session,
      entry,
      ahead.value.events.filter(({ data }) => data.lockId === lockId),
    ),
  );
}

function deferral({ product: { productId } }: Entry, from: number): InventoryEvent {
  return { type: 'WorkDeferred', data: { productId, work: 'HANDOVER', from } };
}

async function recorded(session: Session, entry: Entry, events: readonly InventoryEvent[]): Promise<Entry> {
  if (events.length === 0) return entry;
  await session.record(inventoryEvents, events);
  return reload(session, entry);
}

function pastOfWaiting(session: Reading, entry: Entry): Promise<Archive[]> {
  return loadPast(session, entry, awaitedPast(session, entry));
}

/** The time in which a booking that waits could clash with an archived one, if there is any. */
export function awaitedPast({ budget, now }: Reading, entry: Entry): Slot[] {
  if (entry.archives.size === 0) return [];
  budget.spend(entry.waiting.size >> 2);
  const begun: Slot[] = [];
  for (const lockId of entry.waiting.values())
    begun.push(...(lockIn(entry, lockId).slots ?? []).filter(({ from }) => from < now));
  return begun.length === 0 ? [] : [spanOf(begun.map((slot) => ({ slot })))];
}
