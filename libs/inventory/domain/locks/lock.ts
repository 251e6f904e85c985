import type { Instant } from '@daybook/kernel';
import { minus } from '../amounts';
import type { BlockadeFacts, LockChange, LockFacts, ResourceLocked } from '../events';

export const LOCK_STATUSES = ['ACTIVE', 'RELEASED', 'FULFILLED', 'EXPIRED'] as const;
export type LockStatus = (typeof LOCK_STATUSES)[number];

export interface Blockade extends BlockadeFacts {
  /** From 1, within its lock. */
  readonly number: number;
}

/** Plain JSON. A lock without blockades has ended. */
export interface Lock extends LockFacts {
  readonly status: LockStatus;
  readonly startedAt: Instant;
  readonly blockades: readonly Blockade[];
}

export interface LockOutcome {
  readonly lock: Lock;
  /** The blockades that were given up, each with the quantity that it gave up. */
  readonly lifted: readonly Blockade[];
  /** Whether those goods left stock, rather than became free. */
  readonly shipped: boolean;
}

export function blockadeIdOf(lockId: string, { number }: Pick<Blockade, 'number'>): string {
  return `${lockId}:${number}`;
}

export function lockOf({ data }: ResourceLocked, startedAt: Instant): Lock {
  const { lockId, owner, reason, expiresAt, named } = data;
  const blockades = data.blockades.map(({ resourceId, instanceId, quantity, slot }, index) => ({
    number: index + 1,
    resourceId,
    instanceId,
    quantity,
    slot,
  }));
  return { lockId, owner, reason, expiresAt, named, status: 'ACTIVE', startedAt, blockades };
}

/** What an event does to a lock: the same for the aggregate, a command's answer and the read models. */
export function outcomeOf(lock: Lock, event: LockChange): LockOutcome {
  switch (event.type) {
    case 'LockExtended':
      return { lock: { ...lock, expiresAt: event.data.expiresAt }, lifted: [], shipped: false };
    case 'LockExpired':
      return expiryOf(lock);
    case 'ResourceUnlocked': {
      const numbers = event.data.blockades && new Set(event.data.blockades);
      return lifting(lock, 'RELEASED', ({ number, quantity }) =>
        !numbers || numbers.has(number) ? quantity : undefined,
      );
    }
    case 'LockFulfilled': {
      const { shipments } = event.data;
      if (!shipments)
        return { lock: { ...lock, status: 'FULFILLED', expiresAt: undefined }, lifted: [], shipped: false };
      const quantities = new Map(shipments.map(({ blockade, quantity }) => [blockade, quantity]));
      return lifting(lock, 'FULFILLED', ({ number }) => quantities.get(number));
    }
  }
}

export function expiryOf(lock: Lock): LockOutcome {
  return lifting(lock, 'EXPIRED', ({ quantity }) => quantity);
}

function lifting(
  lock: Lock,
  ending: LockStatus,
  shareOf: (blockade: Blockade) => string | undefined,
): LockOutcome {
  const blockades: Blockade[] = [];
  const lifted: Blockade[] = [];
  for (const blockade of lock.blockades) {
    const share = shareOf(blockade);
    if (share === undefined) blockades.push(blockade);
    else if (share === blockade.quantity) lifted.push(blockade);
    else {
      lifted.push({ ...blockade, quantity: share });
      blockades.push({ ...blockade, quantity: minus(blockade.quantity, share) });
    }
  }
  const status = blockades.length === 0 ? ending : lock.status;
  return { lock: { ...lock, status, blockades }, lifted, shipped: ending === 'FULFILLED' };
}
