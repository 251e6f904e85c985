// What an event does to a lock: the same for the aggregate, a command's answer and the read models.
import type { Instant } from '@daybook/kernel';
import { least, minus, plus } from '../amounts';
import type { LockChange, LockFulfilled, ResourceUnlocked } from '../events';
import type { Blockade, Loss } from '../facts';
import { heldIn, isOpen, type Lock, type LockStatus } from './lock';
import { withReturns, withShipments } from './shipped';

/** Undefined `before` for a new blockade, and `after` for one that is gone. */
export interface BlockadeChange {
  readonly before?: Blockade;
  readonly after?: Blockade;
  /** The blockade, with the quantity that it gained or gave up. */
  readonly by: Blockade;
}

export interface LockOutcome<L extends Lock = Lock> {
  readonly lock: L;
  readonly changes: readonly BlockadeChange[];
  /** What became of the goods in `changes`. */
  readonly goods: 'TAKEN' | 'FREED' | 'SHIPPED';
}

/** What each blockade gives up, by its number. */
type Shares = ReadonlyMap<number, string | undefined>;

export function outcomeOf<L extends Lock>(lock: L, event: LockChange): LockOutcome<L> {
  switch (event.type) {
    case 'LockExtended':
      return amended({ ...lock, expiresAt: event.data.expiresAt });
    case 'LockKept':
      return amended({ ...lock, expiresAt: undefined });
    case 'GoodsReturned':
      return amended({ ...lock, shipped: withReturns(lock.shipped, event) });
    case 'LockExpired':
      return expiryOf(lock);
    case 'LockServed':
      return served(lock, event.data.blockades);
    case 'ResourceUnlocked':
      return released(lock, event);
    case 'LockFulfilled':
      return fulfilled(lock, event);
  }
}

export function expiryOf<L extends Lock>(lock: L): LockOutcome<L> {
  return lifted({ ...lock, waitingFor: '0' }, 'EXPIRED');
}

export function displacementOf<L extends Lock>(lock: L, { blockade, quantity }: Loss): LockOutcome<L> {
  return lifted(
    { ...lock, waitingFor: plus(lock.waitingFor, quantity) },
    'WAITING',
    new Map([[blockade, quantity]]),
  );
}

function amended<L extends Lock>(lock: L): LockOutcome<L> {
  return { lock, changes: [], goods: 'FREED' };
}

function released<L extends Lock>(
  lock: L,
  { data: { blockades, quantity } }: ResourceUnlocked,
): LockOutcome<L> {
  if (blockades) return lifted(lock, 'RELEASED', new Map(blockades.map((number) => [number, undefined])));
  if (quantity === undefined) return lifted({ ...lock, waitingFor: '0' }, 'RELEASED');
  const forgone = least(quantity, lock.waitingFor);
  const shares = lastShares(lock, minus(quantity, forgone));
  return lifted({ ...lock, waitingFor: minus(lock.waitingFor, forgone) }, 'RELEASED', shares);
}

/** A quantity from the last blockades; for a booking, that many places of each slot. */
function lastShares({ blockades }: Lock, quantity: string): Shares {
  const shares = new Map<number, string>();
  const needed = new Map<Instant | undefined, string>();
  for (const { number, quantity: held, slot } of blockades.toReversed()) {
    const wanted = needed.get(slot?.from) ?? quantity;
    if (wanted === '0' && !slot) break;
    if (wanted === '0') continue;
    shares.set(number, least(wanted, held));
    needed.set(slot?.from, minus(wanted, least(wanted, held)));
  }
  return shares;
}

function fulfilled<L extends Lock>(lock: L, event: LockFulfilled): LockOutcome<L> {
  const { shipments } = event.data;
  if (!shipments) return amended({ ...lock, status: 'FULFILLED', expiresAt: undefined });
  const shipped = lock.blockades[0]?.slot ? lock.shipped : withShipments(lock.shipped, event);
  const shares = new Map(shipments.map(({ blockade, quantity }) => [blockade, quantity]));
  return { ...lifted({ ...lock, shipped }, 'FULFILLED', shares), goods: 'SHIPPED' };
}

function served<L extends Lock>(lock: L, granted: readonly Blockade[]): LockOutcome<L> {
  const blockades = [...lock.blockades];
  const changes = granted.map((by): BlockadeChange => {
    const index =
      by.number > lock.lastNumber
        ? blockades.length
        : blockades.findLastIndex(({ number }) => number === by.number);
    const before = blockades[index];
    blockades[index] = before ? { ...before, quantity: plus(before.quantity, by.quantity) } : by;
    return { before, after: blockades[index], by };
  });
  const gain = heldIn(granted);
  const waitingFor = minus(lock.waitingFor, gain);
  const lastNumber = Math.max(lock.lastNumber, blockades.at(-1)?.number ?? 0);
  const status = waitingFor === '0' ? 'ACTIVE' : 'WAITING';
  return {
    lock: { ...lock, status, blockades, lastNumber, held: plus(lock.held, gain), waitingFor },
    changes,
    goods: 'TAKEN',
  };
}

/** Without `shares` every blockade goes, and so does one whose share is undefined. It reads no further than the last. */
function lifted<L extends Lock>(lock: L, ending: LockStatus, shares?: Shares): LockOutcome<L> {
  const kept: Blockade[] = [];
  const changes: BlockadeChange[] = [];
  let read = 0;
  for (const before of lock.blockades) {
    if (changes.length === shares?.size) break;
    read++;
    if (shares && !shares.has(before.number)) {
      kept.push(before);
      continue;
    }
    const share = shares?.get(before.number) ?? before.quantity;
    const after =
      share === before.quantity ? undefined : { ...before, quantity: minus(before.quantity, share) };
    changes.push({ before, after, by: after ? { ...before, quantity: share } : before });
    if (after) kept.push(after);
  }
  const blockades = kept.concat(lock.blockades.slice(read));
  const held =
    blockades[0]?.slot || blockades.length === 0
      ? heldIn(blockades)
      : changes.reduce((left, { by }) => minus(left, by.quantity), lock.held);
  const going = isOpen(lock) ? 'ACTIVE' : lock.status;
  const status = lock.waitingFor !== '0' ? 'WAITING' : blockades.length === 0 ? ending : going;
  return { lock: { ...lock, status, blockades, held }, changes, goods: 'FREED' };
}
