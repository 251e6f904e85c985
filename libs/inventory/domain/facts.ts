// What the events are made of.
import type { Condition, Instant, JsonObject, MoneyJson, Scalar } from '@daybook/kernel';

export const TRACKING_STRATEGIES = [
  'SERIAL_NUMBER',
  'SERIAL_AND_BATCH',
  'BATCH',
  'QUANTITY',
  'TEMPORAL',
] as const;
export type TrackingStrategy = (typeof TRACKING_STRATEGIES)[number];

export const SERIAL_FORMATS = ['TEXT', 'IMEI', 'VIN'] as const;
export type SerialFormat = (typeof SERIAL_FORMATS)[number];

export const FEATURE_TYPES = ['TEXT', 'NUMBER', 'BOOLEAN', 'DATE'] as const;
export type FeatureType = (typeof FEATURE_TYPES)[number];

export const RESOURCE_KINDS = ['INDIVIDUAL', 'POOL', 'TEMPORAL'] as const;
export type ResourceKind = (typeof RESOURCE_KINDS)[number];

export const LOCK_REASONS = ['RESERVATION', 'QUALITY_CHECK', 'MAINTENANCE', 'DAMAGE', 'ALLOCATION'] as const;
export type LockReason = (typeof LOCK_REASONS)[number];

export const COSTING_METHODS = ['FIFO', 'AVERAGE', 'SPECIFIC'] as const;
export type CostingMethod = (typeof COSTING_METHODS)[number];

export const MOVEMENT_TYPES = ['RECEIPT', 'ISSUE', 'RETURN', 'ADJUSTMENT', 'REVALUATION', 'MOVE'] as const;
export type MovementType = (typeof MOVEMENT_TYPES)[number];

/** `FULFILLED`: a fulfilment emptied it. `UNPACKED`: it was a package. `PACKAGE_REMOVED`: it left inside one. */
export type RemovalCause = 'REQUESTED' | 'FULFILLED' | 'UNPACKED' | 'PACKAGE_REMOVED' | 'RECEIPT_UNDONE';

export type Features = Readonly<Record<string, Scalar>>;

export interface FeatureDefinition {
  readonly type: FeatureType;
  readonly required: boolean;
  readonly values: readonly Scalar[] | null;
}

/** What can be changed about a product. */
export interface ProductLabels {
  readonly name?: string;
  readonly metadata?: JsonObject;
  /** Pack sizes, by name. */
  readonly units?: Readonly<Record<string, string>>;
}

/** What a product's instances must be like. Every quantity in its events is a decimal in its `unit`. */
export interface Product extends ProductLabels {
  readonly productId: string;
  readonly trackingStrategy: TrackingStrategy;
  readonly unit: string;
  readonly serialFormat: SerialFormat;
  readonly features: Readonly<Record<string, FeatureDefinition>>;
  /** Every quantity is a multiple of it. */
  readonly step?: string;
}

/** From inclusive, to exclusive. */
export interface Slot {
  readonly from: Instant;
  readonly to: Instant;
}

export interface InstanceFacts {
  readonly instanceId: string;
  readonly serialNumber?: string;
  readonly batchId?: string;
  readonly quantity: string;
  /** The last day on which it is good, wherever that date came from. */
  readonly expiryDate?: string;
  /** The date that the caller gave, which no feature overrides. */
  readonly statedExpiryDate?: string;
  readonly features?: Features;
  readonly contents?: readonly string[];
  readonly location?: string;
}

/** The new values of what has changed. */
export interface InstanceChanges {
  readonly features?: Features;
  readonly quantity?: string;
  readonly expiryDate?: string | null;
}

export interface ResourceFacts {
  readonly resourceId: string;
  readonly kind: ResourceKind;
  readonly capacity?: string;
}

export interface BlockadeFacts {
  readonly resourceId: string;
  readonly instanceId: string;
  readonly quantity: string;
  readonly slot?: Slot;
}

export interface Blockade extends BlockadeFacts {
  /** From 1, within its lock. */
  readonly number: number;
}

/** Which stock suits a lock. */
export interface Wish {
  readonly instanceId?: string;
  readonly location?: string;
  readonly criteria?: Condition;
  readonly slots?: readonly Slot[];
}

/** Of its wish it keeps the location, and whatever else it may need in order to take more stock later. */
export interface LockTerms extends Wish {
  readonly lockId: string;
  readonly owner: string;
  readonly reason: LockReason;
  readonly expiresAt?: Instant;
  /** The caller named the instance, so the lock may ship it after its expiry date. */
  readonly named?: true;
  /** What it asked for. Locks from before returns and backorders have none. */
  readonly by?: 'QUANTITY' | 'INSTANCE' | 'SLOTS';
  /** Its criteria were too large to keep, so it cannot be displaced. */
  readonly criteriaOmitted?: true;
  readonly metadata?: JsonObject;
  /** What alone may change it. */
  readonly controller?: string;
}

export interface LockFacts extends LockTerms {
  /** Numbered from 1 in this order. */
  readonly blockades: readonly BlockadeFacts[];
  readonly waitingFor?: string;
}

export interface Shipment {
  /** The blockade's number. */
  readonly blockade: number;
  readonly instanceId: string;
  readonly quantity: string;
  /** Only where it is not the event's. */
  readonly location?: string | null;
  /** Of the instance's features, if they are no longer those that it came with. */
  readonly revision?: number;
}

/** What a blockade loses because the goods are gone. */
export interface Loss {
  readonly lockId: string;
  readonly blockade: number;
  readonly quantity: string;
}

export interface ReturnedPart {
  /** Its number among all that the lock has shipped, from 1. */
  readonly parcel: number;
  /** The instance that it left. */
  readonly instanceId: string;
  readonly quantity: string;
  /** What it takes of the parcel's cost. */
  readonly cost?: string;
  /** The account that its issue debited. */
  readonly accountId?: string;
  /** The new instance. Without one, the goods were not put back into stock. */
  readonly restockedAs?: string;
}

/** A bookable instance's number among its product's, and how many places it has. */
export interface Room {
  readonly order: number;
  readonly places: string;
}

export interface PastBooking {
  /** Of its first slot, as `2024-03`. */
  readonly month: string;
  /** Without a `room`, its instance had left. */
  readonly blockades: readonly (Blockade & { readonly room?: Room })[];
}

export interface CostingTerms {
  readonly method: CostingMethod;
  readonly stockAccountId: string;
  readonly costOfGoodsAccountId: string;
  readonly adjustmentAccountId: string;
}

export interface Valuation {
  /** What the stock's value gains; negative when it falls. */
  readonly value: MoneyJson;
  /** Unsigned: what falls to each shipment, instance or returned part that the event lists. */
  readonly shares?: readonly string[];
  /** The other side of the posting. */
  readonly accountId?: string;
  readonly transactionId?: string;
}

/** What an event gains when it moves stock or value. */
export interface MovementFacts {
  /** Left out when that is the instant at which it was recorded. */
  readonly appliesAt?: Instant;
  /** Only with costing. */
  readonly valuation?: Valuation;
}
