import {
  ArchiveBookings,
  type InventoryEvent,
  inventoryEvents,
  type LocationCreated,
  type MovementType,
  RecordExpiries,
} from '@daybook/inventory';
import type { Documents } from '../runner/documents';
import type { Projection, Recorded } from '../runner/projection';
import {
  archivingDeadlines,
  holds,
  instances,
  inventoryDeadlines,
  inventoryEntries,
  levels,
  locations,
  lockMetadata,
  locks,
  movements,
  productMetadata,
  resources,
  stockAccounts,
  stocks,
} from './collections';
import { preload } from './preload';
import { projectCosting, projectLabels, projectNewEntry, projectOwedWork } from './project-entries';
import { projectInstanceEvent } from './project-instances';
import { projectDisplacement, projectLockChange, projectNewLock } from './project-locks';
import { projectMovement } from './project-movements';
import { addResource } from './project-stock';

export const inventoryProjection: Projection<InventoryEvent | LocationCreated> = {
  name: 'inventory',
  version: 4,
  events: inventoryEvents,
  collections: [
    inventoryEntries,
    productMetadata.collection,
    instances,
    stocks,
    resources,
    locks,
    lockMetadata.collection,
    holds,
    locations,
    levels,
    movements,
    stockAccounts,
    inventoryDeadlines,
    archivingDeadlines,
  ],
  deadlines: [
    { collection: inventoryDeadlines, command: RecordExpiries, settleBeforeQueries: true },
    { collection: archivingDeadlines, command: ArchiveBookings, settleBeforeQueries: false },
  ],

  async project(all, documents) {
    const events: Recorded<InventoryEvent>[] = [];
    for (const event of all) {
      if (event.type !== 'LocationCreated') events.push(event);
      else
        documents.put(locations, {
          id: event.data.location,
          position: event.position,
          name: event.data.name,
        });
    }
    await preload(events, documents);
    let moved: MovementType | undefined;
    for (const event of events) {
      if (event.type === 'InventoryEntryCreated') projectNewEntry(event, documents);
      if (event.type === 'CostingStarted') await projectCosting(event, documents);
      moved = (await projectMovement(event, moved, documents)) ?? moved;
      await projectChange(event, documents);
      await documents.update(inventoryEntries, event.data.productId, ({ version }) => ({
        version: version + 1,
      }));
    }
  },
};

async function projectChange(event: Recorded<InventoryEvent>, documents: Documents): Promise<void> {
  switch (event.type) {
    case 'InventoryEntryCreated':
    case 'CostingStarted':
    case 'StockRevalued':
    case 'BookingArchived':
    case 'BookingRecalled':
      return;
    case 'InventoryEntryUpdated':
      return projectLabels(event, documents);
    case 'WorkDeferred':
    case 'WorkFinished':
      return projectOwedWork(event, documents);
    case 'ResourceCreated':
      return addResource(documents, event.data.productId, event.data, {
        position: event.position,
        automatic: false,
      });
    case 'ResourceLocked':
      return projectNewLock(event, documents);
    case 'LocksDisplaced':
      return projectDisplacement(event, documents);
    case 'ResourceUnlocked':
    case 'LockFulfilled':
    case 'LockExtended':
    case 'LockKept':
    case 'LockExpired':
    case 'LockServed':
    case 'GoodsReturned':
      return projectLockChange(event, documents);
    default:
      return projectInstanceEvent(event, documents);
  }
}
