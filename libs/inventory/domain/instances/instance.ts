import { DAY_MS, type Instant, instantAt } from '@daybook/kernel';
import { surplus } from '../amounts';
import type { InstanceAdded, InstanceChanges, InstanceFacts } from '../events';

/** Goods of one product. Plain JSON, with whatever is absent left out. */
export interface Instance extends InstanceFacts {
  readonly createdAt: Instant;
  readonly resourceId?: string;
  /** The package that it is in. */
  readonly packageId?: string;
}

export interface StockedInstance extends Instance {
  /** The lower, the older. */
  readonly order: number;
  /** By blockades without a slot, or by a package. */
  readonly held: string;
  /** When its quantity was last lowered. Bookings before then may have had more places. */
  readonly reducedAt?: Instant;
}

export function instanceOf({ data: { productId, ...facts } }: InstanceAdded, createdAt: Instant): Instance {
  return { ...facts, createdAt };
}

export function withChanges<T extends Instance>(instance: T, changes: InstanceChanges): T {
  const {
    features = instance.features,
    quantity = instance.quantity,
    expiryDate = instance.expiryDate,
  } = changes;
  return { ...instance, features, quantity, expiryDate: expiryDate ?? undefined };
}

export function dateOf(instant: Instant): string {
  return instant.slice(0, 10);
}

export function isExpired({ expiryDate }: Pick<Instance, 'expiryDate'>, now: Instant): boolean {
  return expiryDate !== undefined && expiryDate < dateOf(now);
}

/** The first instant at which goods with this expiry date are no longer good. */
export function endOfDay(date: string): Instant {
  return instantAt(Date.parse(date) + DAY_MS);
}

export function freeOf({ quantity, held }: Pick<StockedInstance, 'quantity' | 'held'>): string {
  return surplus(quantity, held);
}
