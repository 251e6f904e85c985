// Hands free stock to the locks that wait, oldest first.
import { type Instant, jsonBytes } from '@daybook/kernel';
import { withinSteps } from '../effort';
import { hasOverdueLock } from '../entry/overdue';
import { type Entry, holdKeyOf, lockIn } from '../entry/state';
import type { LockServed } from '../events';
import type { BlockadeFacts } from '../facts';
import { evolveLocks } from '../locks/evolve';
import type { StockedLock } from '../locks/lock';
import type { Search } from '../picking/candidates';
import { hasFreeStock } from '../picking/free-stock-index';
import { gatherQuantity, MAX_BLOCKADES } from '../picking/gathering';
import { pickSlots } from '../picking/picking';

const STEPS_PER_EVENT = 15;
/** What the log stores around an event's data, apart from the product's id in its stream's name. */
const EVENT_BYTES = 200;

export interface Round extends Search {
  /** The place in the queue to start at. */
  readonly from: number;
  readonly bytes: number;
  /** Set where the round has a commit to itself. A lock that even so cannot be served is passed over. */
  readonly isAlone?: boolean;
}

export interface Handover {
  readonly events: readonly LockServed[];
  /** As those events leave it. */
  readonly entry: Entry;
  readonly bytes: number;
  /** Where to go on, if the round's steps or bytes did not suffice. */
  readonly resumeAt?: number;
}

/** Whether stock may be free that a waiting lock has yet to get. */
export function isHandoverDue(entry: Entry, now: Instant): boolean {
  return entry.waiting.size > 0 && (entry.owed.HANDOVER !== undefined || hasOverdueLock(entry, now));
}

export function handOver(start: Entry, round: Round): Handover {
  const { productId } = start.product;
  const { now, past, among } = round;
  const events: LockServed[] = [];
  /** Wishes that have found nothing. Stock only dwindles within a round, so they are not tried again. */
  const hopeless = new Set<string>();
  let [entry, bytes, tried] = [start, 0, 0];
  let hasOffer = offers(entry, round);
  for (const [order, lockId] of start.waiting.entries(round.from)) {
    if (!hasOffer) break;
    const lock = lockIn(entry, lockId);
    if (hopeless.has(wishKeyOf(lock)) && round.budget.left > 0) {
      round.budget.spend();
      continue;
    }
    const cannotWait = round.isAlone === true && tried++ === 0;
    const found = withinSteps(round.budget, Infinity, (budget) =>
      stockFor(entry, lock, { now, past, among, budget }),
    );
    if (!found) return { events, entry, bytes, resumeAt: cannotWait ? order + 1 : order };
    if (found.isHopeless) hopeless.add(wishKeyOf(lock));
    if (found.blockades.length === 0) continue;

    const envelope = EVENT_BYTES + jsonBytes([productId, productId, lockId, lock.owner]);
    const granted = fitting(found.blockades, round.bytes - bytes - envelope);
    if (granted.blockades.length > 0) {
      const event = grantOf(entry, lock, granted.blockades);
      events.push(event);
      [entry, bytes] = [evolveLocks(entry, event, now), bytes + envelope + granted.bytes];
      hasOffer = offers(entry, round);
    }
    if (granted.blockades.length < found.blockades.length)
      return { events, entry, bytes, resumeAt: cannotWait && events.length === 0 ? order + 1 : order };
  }
  return { events, entry, bytes };
}

function offers({ instances, freeStock }: Entry, { among }: Round): boolean {
  return among ? among.some((instanceId) => hasFreeStock(instances.get(instanceId))) : freeStock.size > 0;
}

function stockFor(
  entry: Entry,
  lock: StockedLock,
  search: Search,
): { readonly blockades: readonly BlockadeFacts[]; readonly isHopeless: boolean } {
  const { slots, waitingFor } = lock;
  search.budget.spend(3);
  let blockades: readonly BlockadeFacts[];
  let isHopeless: boolean;
  if (slots) {
    // Its other places may lie outside what has just been freed.
    const picked = pickSlots(
      entry,
      waitingFor,
      { ...lock, slots },
      waitingFor === '1' ? search : { ...search, among: undefined },
    );
    [blockades, isHopeless] = [picked.ok ? picked.value.blockades : [], !picked.ok];
  } else {
    const gathered = gatherQuantity(entry, waitingFor, lock, search, MAX_BLOCKADES - lock.blockades.length);
    [blockades, isHopeless] = [
      gathered.blockades,
      gathered.missing !== '0' && !gathered.isFull && !gathered.passedOver,
    ];
  }
  if (blockades.length > 0) search.budget.spend(STEPS_PER_EVENT + (lock.blockades.length >> 6));
  return { blockades, isHopeless };
}

/** As many of the blockades as fit the bytes. A booking's are all or nothing. */
function fitting(
  blockades: readonly BlockadeFacts[],
  room: number,
): { readonly blockades: readonly BlockadeFacts[]; readonly bytes: number } {
  if (room === Infinity) return { blockades, bytes: 0 };
  let bytes = 0;
  for (const [index, blockade] of blockades.entries()) {
    const size = jsonBytes({ number: 1e9, ...blockade }) + 1;
    if (bytes + size > room) return { blockades: blockades.slice(0, blockade.slot ? 0 : index), bytes };
    bytes += size;
  }
  return { blockades, bytes };
}

function grantOf(
  { product, holds }: Entry,
  lock: StockedLock,
  granted: readonly BlockadeFacts[],
): LockServed {
  const { lockId, owner } = lock;
  let { lastNumber } = lock;
  const blockades = granted.map((blockade) => {
    const held = holds.has(holdKeyOf(lock, blockade))
      ? lock.blockades.findLast(({ instanceId }) => instanceId === blockade.instanceId)
      : undefined;
    return { number: held?.number ?? ++lastNumber, ...blockade };
  });
  return { type: 'LockServed', data: { productId: product.productId, lockId, owner, blockades } };
}

const wishKeys = new WeakMap<StockedLock, string>();

/** The same for locks that the same stock would suit. */
function wishKeyOf(lock: StockedLock): string {
  const { location = '', criteria, instanceId, slots, waitingFor } = lock;
  if (!criteria && !slots) return location;
  let key = wishKeys.get(lock);
  key ??= `\n${JSON.stringify([location, criteria, instanceId, slots, slots && waitingFor])}`;
  wishKeys.set(lock, key);
  return key;
}
