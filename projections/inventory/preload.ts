import type { InventoryEvent } from '@daybook/inventory';
import type { Documents } from '../runner/documents';
import {
  instances,
  inventoryEntries,
  levelKey,
  levels,
  locks,
  resourceKey,
  resources,
  stocks,
} from './collections';

/** Fetches what a batch is about to change in a few round trips, rather than in several for each event. */
export async function preload(events: readonly InventoryEvent[], documents: Documents): Promise<void> {
  const lockIds = events.flatMap(({ type, data }) =>
    type === 'LocksDisplaced'
      ? data.losses.map(({ lockId }) => lockId)
      : type !== 'ResourceLocked' && 'lockId' in data && !('month' in data)
        ? data.lockId
        : [],
  );
  await documents.preload(
    inventoryEntries,
    events.map(({ data }) => data.productId),
  );
  await documents.preload(locks, lockIds);

  const productOf = new Map<string, string>();
  const rewritten: string[] = [];
  const levelKeys = new Set<string>();
  const created = new Set<string>();
  for (const event of events) {
    if (
      event.type === 'InstanceAdded' ||
      event.type === 'InstanceSplit' ||
      event.type === 'InstanceReturned'
    ) {
      created.add(event.data.instanceId);
      levelKeys.add(levelKey(event.data.productId, event.data.location));
    }
    const ids = (await instanceIdsOf(event, documents)).filter((id) => !created.has(id));
    for (const id of ids) productOf.set(id, event.data.productId);
    if (event.type === 'LockFulfilled' || !('lockId' in event.data)) rewritten.push(...ids);
  }
  await documents.preload(instances, rewritten);
  await documents.preload(stocks, productOf.keys());

  const resourceKeys: string[] = [];
  for (const [instanceId, productId] of productOf) {
    const { resourceId, location } = (await documents.get(stocks, instanceId)) ?? {};
    levelKeys.add(levelKey(productId, location));
    if (resourceId !== undefined) resourceKeys.push(resourceKey(productId, resourceId));
  }
  await documents.preload(resources, resourceKeys);
  await documents.preload(levels, levelKeys);
}

async function instanceIdsOf(event: InventoryEvent, documents: Documents): Promise<readonly string[]> {
  const idsIn = (parts: readonly { readonly instanceId: string }[] = []): string[] =>
    parts.map(({ instanceId }) => instanceId);
  switch (event.type) {
    case 'BookingRecalled':
      return [];
    case 'InstanceSplit':
      return [event.data.from];
    case 'ResourceLocked':
    case 'LockServed':
      return idsIn(event.data.blockades.filter(({ slot }) => !slot));
    case 'LockFulfilled':
      return idsIn(event.data.shipments);
    case 'ResourceUnlocked':
    case 'LockExpired':
      return idsIn((await documents.get(locks, event.data.lockId))?.blockades);
    default:
      return 'instanceIds' in event.data
        ? event.data.instanceIds
        : 'instanceId' in event.data
          ? [event.data.instanceId]
          : [];
  }
}
