import type { Session } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { needsArchiving } from '../domain/bookings/archiving';
import { costingFor } from '../domain/costing/valuation';
import type { Entry } from '../domain/entry/state';
import type { InventoryEvent } from '../domain/events';
import type { Valuation } from '../domain/facts';
import { checkNotFuture } from '../domain/movements/dates';
import { movementFactsOf, movementOf } from '../domain/movements/movement';
import { inventoryEvents } from '../domain/streams';
import { offeredBy } from '../domain/waiting/offers';
import { reload } from './load';
import { type MovementTerms, postMovement } from './posting';
import { serveWaiting } from './waiting';

const STEPS_PER_BLOCKADE = 6;
const STEPS_PER_INDEX_KEY = 3;

export interface Changed {
  readonly entry: Entry;
  /** Of the first of the events that has one. */
  readonly valuation?: Valuation;
}

/**
 * The one door through which a command's events reach an entry. Each that moves stock is dated, valued and posted,
 * and whatever they free together goes to the locks that wait. A command therefore cannot forget either.
 */
export async function change(
  session: Session,
  opened: Entry,
  events: readonly InventoryEvent[],
  terms: MovementTerms = {},
): Promise<Result<Changed>> {
  const dated = checkNotFuture(terms.appliesAt, session.now);
  if (!dated.ok) return dated;
  const start = await reload(session, opened);
  let entry = start;
  let valuation: Valuation | undefined;
  let offered: string[] | 'ANY' = [];
  for (const decided of events) {
    // Without costing, a movement of this very instant has nothing to check or post.
    const isPlain = !costingFor(entry, decided) && terms.appliesAt === undefined;
    const movement = isPlain ? undefined : movementOf(entry, decided);
    const event = movement ? await postMovement(session, entry, decided, movement, terms) : ok(decided);
    if (!event.ok) return event;
    valuation ??= movementFactsOf(event.value).valuation;
    if (offered !== 'ANY' && (entry.waiting.size > 0 || decided.type === 'LocksDisplaced')) {
      const more = offeredBy(entry, decided);
      if (more === 'ANY') offered = more;
      else offered.push(...more);
    }
    await session.record(inventoryEvents, [event.value]);
    entry = await reload(session, entry);
  }
  session.budget.owe(indexingSteps(start, entry));
  if (offered === 'ANY' || offered.length > 0)
    entry = await serveWaiting(session, entry, offered === 'ANY' ? undefined : offered);
  if (entry.owed.ARCHIVING === undefined && needsArchiving(entry, session.now)) {
    const { productId } = entry.product;
    await session.record(inventoryEvents, [{ type: 'WorkDeferred', data: { productId, work: 'ARCHIVING' } }]);
    entry = await reload(session, entry);
  }
  return ok({ entry, valuation });
}

/** One short event can free thousands of blockades, and each instance is indexed under every feature. */
function indexingSteps(before: Entry, after: Entry): number {
  return (
    STEPS_PER_BLOCKADE * Math.abs(after.holds.size - before.holds.size) +
    STEPS_PER_INDEX_KEY * Math.abs(after.freeStock.size - before.freeStock.size)
  );
}

/** For events that move nothing, and so cannot be refused. */
export async function record(
  session: Session,
  entry: Entry,
  events: readonly InventoryEvent[],
): Promise<Entry> {
  return (await change(session, entry, events)).orThrow().entry;
}
