import { DAY_MS, type Instant, instantAt } from '@daybook/kernel';
import { surplus } from '../amounts';
import type { InstanceChanges, InstanceFacts } from '../facts';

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
  /** For a part of another instance: the `order` whose place it shares in the picking order. */
  readonly place?: number;
  /** When the goods came, unless that is `createdAt`. */
  readonly arrivedAt?: Instant;
  /** What counts have found since, and the date of the latest. */
  readonly found?: { readonly quantity: string; readonly at: Instant };
  /** The entry's `outflows` when it was received. Kept only while it is unchanged. */
  readonly outflowsAtReceipt?: number;
  /** Of its features. `UNLISTED` when an earlier release changed them, which numbered no revisions. */
  readonly revision?: number | 'UNLISTED';
}

/** The facts alone, from an event or an instance that holds more. */
export function factsOf(source: InstanceFacts): InstanceFacts {
  const {
    instanceId,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    statedExpiryDate,
    features,
    contents,
    location,
  } = source;
  return {
    instanceId,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    statedExpiryDate,
    features,
    contents,
    location,
  };
}

export function instanceOf({ data }: { readonly data: InstanceFacts }, createdAt: Instant): Instance {
  return { ...factsOf(data), createdAt };
}

/** Every instance in stock has the same fields in the same order, which keeps copying them fast. */
export function stocked(
  facts: InstanceFacts,
  createdAt: Instant,
  order: number,
  origin: Partial<StockedInstance>,
): StockedInstance {
  const {
    instanceId,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    statedExpiryDate,
    features,
    contents,
    location,
  } = facts;
  const { place, arrivedAt, outflowsAtReceipt } = origin;
  return {
    instanceId,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    statedExpiryDate,
    features,
    contents,
    location,
    createdAt,
    order,
    held: '0',
    resourceId: undefined,
    place,
    arrivedAt,
    outflowsAtReceipt,
  };
}

export function withChanges<T extends InstanceFacts>(instance: T, changes: InstanceChanges): T {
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
