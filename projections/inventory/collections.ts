import type {
  EntryFigures,
  HoldView,
  Instance,
  InstanceStatus,
  Lock,
  MovementType,
  Product,
  ResourceFacts,
  SearchKeys,
} from '@daybook/inventory';
import type { Instant } from '@daybook/kernel';
import { defineCollection } from '@daybook/read-store';
import { MetadataIndex } from '../runner/metadata-index';
import { defineDeadlines } from '../runner/projection';

/** Under the product's id. */
export interface EntryDocument extends EntryFigures {
  readonly id: string;
  readonly position: number;
  readonly entryId: string;
  readonly product: Product;
  /** The longest slot ever booked, which bounds how far back a booking that overlaps a period can start. */
  readonly longestSlotMs: number;
  readonly searchText: string;
  /** The latest `appliesAt` of its movements. */
  readonly movedAt?: Instant;
}

export const inventoryEntries = defineCollection<EntryDocument>(
  'inventory_entries',
  { position: 'sequence', entryId: 'text', searchText: 'text' },
  [['position'], ['entryId', 'position']],
);

export const productMetadata = new MetadataIndex('product_metadata');

export interface InstanceDocument extends Instance, SearchKeys {
  readonly id: string;
  readonly position: number;
  readonly productId: string;
  readonly unit: string;
  readonly status: InstanceStatus;
  readonly removedAt?: Instant;
  /** The same as `resourceId`, but it outlasts removal. Apart, so that a pool's index holds only its stock. */
  readonly lastResourceId?: string;
}

export const instances = defineCollection<InstanceDocument>(
  'instances',
  {
    position: 'sequence',
    productId: 'text',
    status: 'text',
    serialNumber: 'text',
    batchId: 'text',
    serialKey: 'text',
    batchKey: 'text',
    vin: 'text',
    location: 'text',
    resourceId: 'text',
    lastResourceId: 'text',
    quantity: 'decimal',
    expiryDate: 'text',
    createdAt: 'text',
    removedAt: 'text',
    features: 'map',
  },
  [
    ['position'],
    ['status', 'position'],
    ['productId', 'position'],
    ['productId', 'status', 'position'],
    ['serialKey', 'position'],
    ['batchKey', 'position'],
    ['batchKey', 'productId', 'position'],
    ['location', 'status', 'position'],
    ['resourceId', 'position'],
    ['resourceId', 'productId', 'position'],
    ['lastResourceId', 'position'],
    ['status', 'expiryDate', 'position'],
  ],
);

/** What an instance in stock adds to the sums. Kept apart, so that a lock rewrites no indexed instance. */
export interface StockDocument {
  readonly id: string;
  readonly resourceId?: string;
  readonly location?: string;
  readonly quantity: string;
  readonly held: string;
  readonly expired: boolean;
}

export const stocks = defineCollection<StockDocument>('instance_stocks');

/** Under its `resourceKey`. */
export interface ResourceDocument extends ResourceFacts {
  readonly id: string;
  readonly position: number;
  /** Made by Daybook for one instance. */
  readonly automatic: boolean;
  readonly instanceCount: number;
  readonly total: string;
  readonly held: string;
  /** Neither held nor expired. */
  readonly free: string;
  /** The product's id, unless the resource is automatic and empty. */
  readonly listedIn?: string;
  /** The product's id, unless the resource is empty. */
  readonly mappedIn?: string;
}

export const resources = defineCollection<ResourceDocument>(
  'resources',
  { position: 'sequence', listedIn: 'text', mappedIn: 'text' },
  [
    ['listedIn', 'position'],
    ['mappedIn', 'position'],
  ],
);

/** No id holds a line feed. */
export function resourceKey(productId: string, resourceId: string): string {
  return `${productId}\n${resourceId}`;
}

export interface LockDocument extends Lock {
  readonly id: string;
  readonly position: number;
  readonly productId: string;
  readonly unit: string;
}

export const locks = defineCollection<LockDocument>(
  'locks',
  { position: 'sequence', productId: 'text', owner: 'text', status: 'text', expiresAt: 'text' },
  [
    ['position'],
    ['status', 'position'],
    ['productId', 'position'],
    ['productId', 'status', 'position'],
    ['owner', 'position'],
    ['status', 'expiresAt'],
  ],
);

export const lockMetadata = new MetadataIndex('lock_metadata');

/** A blockade, for as long as it is held. */
export interface HoldDocument {
  readonly id: string;
  /** Of its lock. */
  readonly position: number;
  readonly number: number;
  readonly resourceKey: string;
  readonly view: HoldView;
  // Only for a slot.
  readonly bookedProductId?: string;
  readonly bookedInstanceId?: string;
  readonly from?: Instant;
  readonly to?: Instant;
}

export const holds = defineCollection<HoldDocument>(
  'holds',
  {
    position: 'integer',
    number: 'integer',
    resourceKey: 'text',
    bookedProductId: 'text',
    bookedInstanceId: 'text',
    from: 'text',
    to: 'text',
  },
  [
    ['resourceKey', 'position', 'number'],
    ['bookedProductId', 'from', 'position', 'number'],
    ['bookedInstanceId', 'from', 'position', 'number'],
  ],
);

export const inventoryDeadlines = defineDeadlines('inventory_deadlines');
export const archivingDeadlines = defineDeadlines('archiving_deadlines');

export interface LocationDocument {
  readonly id: string;
  readonly position: number;
  readonly name: string;
}

export const locations = defineCollection<LocationDocument>('locations', { position: 'sequence' }, [
  ['position'],
]);

/** One product at one location, or at none, for as long as something is on hand there. */
export interface LevelDocument {
  readonly id: string;
  /** Of the event that brought the first of it. */
  readonly position: number;
  readonly productId: string;
  readonly location?: string;
  readonly unit: string;
  readonly onHand: string;
  readonly held: string;
  readonly available: string;
}

export const levels = defineCollection<LevelDocument>(
  'stock_levels',
  { position: 'integer', productId: 'text', location: 'text' },
  [['position'], ['productId', 'position'], ['location', 'position']],
);

export function levelKey(productId: string, location = ''): string {
  return `${productId}\n${location}`;
}

export interface MovementDocument {
  readonly id: string;
  readonly position: number;
  /** Its place among the movements of one event. */
  readonly part: number;
  readonly type: MovementType;
  readonly productId: string;
  readonly location?: string;
  readonly quantity: string;
  readonly appliesAt: Instant;
  // Only with costing.
  readonly value?: string;
  readonly currency?: string;
  readonly stockAccountId?: string;
  readonly transactionId?: string;
}

export const movements = defineCollection<MovementDocument>(
  'movements',
  {
    position: 'integer',
    part: 'integer',
    productId: 'text',
    location: 'text',
    stockAccountId: 'text',
    appliesAt: 'text',
    quantity: 'decimal',
    value: 'decimal',
  },
  [
    ['position', 'part'],
    ['productId', 'position', 'part'],
    ['location', 'position', 'part'],
    ['appliesAt'],
    ['productId', 'appliesAt'],
    ['stockAccountId', 'appliesAt'],
  ],
);

/** Under the account's id: the value of all its products. */
export interface StockAccountDocument {
  readonly id: string;
  readonly position: number;
  readonly currency: string;
  readonly value: string;
  readonly costOfGoodsAccountIds: readonly string[];
}

export const stockAccounts = defineCollection<StockAccountDocument>(
  'stock_accounts',
  { position: 'sequence' },
  [['position']],
);
