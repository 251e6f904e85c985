import {
  amounts,
  endOfDay,
  type InstanceEvent,
  instanceOf,
  isExpired,
  type NewInstance,
  searchKeysOf,
  withChanges,
} from '@daybook/inventory';
import type { Instant } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import type { Recorded } from '../runner/projection';
import {
  type InstanceDocument,
  instances,
  inventoryDeadlines,
  inventoryEntries,
  stocks,
} from './collections';
import { addResource, type Cause, changeStock, replaceStock } from './project-stock';

/** Goods dated the last day of the calendar never expire: there is no instant after it. */
const LAST_DATE = '9999-12-31';

export async function projectInstanceEvent(
  event: Recorded<InstanceEvent>,
  documents: Documents,
): Promise<void> {
  const { position, recordedAt } = event;
  const { productId } = event.data;
  switch (event.type) {
    case 'InstanceSplit': {
      const { from, quantity: part } = event.data;
      await documents.update(instances, from, ({ quantity }) => ({
        quantity: amounts.minus(quantity, part),
      }));
      await changeStock(documents, event, from, ({ quantity }) => ({
        quantity: amounts.minus(quantity, part),
      }));
      return add(documents, event);
    }
    case 'InstanceAdded':
    case 'InstanceReturned':
      return add(documents, event);
    case 'InstanceUpdated': {
      const before = await documents.require(instances, event.data.instanceId);
      const after = withChanges(before, event.data);
      documents.put(instances, after);
      unwatch(documents, before);
      watch(documents, after, recordedAt);
      return changeStock(documents, event, after.id, () => ({
        quantity: after.quantity,
        expired: isExpired(after, recordedAt),
      }));
    }
    case 'InstanceMappedToResource': {
      const { instanceId, resourceId, opens } = event.data;
      if (opens)
        await addResource(documents, productId, { resourceId, kind: opens }, { position, automatic: true });
      return map(documents, event, instanceId, resourceId);
    }
    case 'InstanceUnmappedFromResource':
      return map(documents, event, event.data.instanceId, undefined);
    default:
      for (const id of event.data.instanceIds)
        await projectOneOfMany(event, await documents.require(instances, id), documents);
  }
}

async function add(documents: Documents, event: Recorded<NewInstance>): Promise<void> {
  const { position, recordedAt } = event;
  const { productId, instanceId: id, quantity, location } = event.data;
  const { product } = await documents.require(inventoryEntries, productId);
  const instance: InstanceDocument = {
    ...instanceOf(event, recordedAt),
    ...searchKeysOf(product, event.data),
    id,
    position,
    productId,
    unit: product.unit,
    status: 'IN_STOCK',
  };
  documents.put(instances, instance);
  watch(documents, instance, recordedAt);
  const expired = isExpired(instance, recordedAt);
  await replaceStock(documents, event, undefined, { id, location, quantity, held: '0', expired });
}

type EventOfMany = Extract<InstanceEvent, { data: { instanceIds: unknown } }>;

async function projectOneOfMany(
  event: Recorded<EventOfMany>,
  instance: InstanceDocument,
  documents: Documents,
): Promise<void> {
  const { id, quantity } = instance;
  switch (event.type) {
    case 'InstanceRemoved':
      documents.put(instances, {
        ...instance,
        status: 'REMOVED',
        removedAt: event.recordedAt,
        resourceId: undefined,
      });
      unwatch(documents, instance);
      return replaceStock(documents, event, await documents.require(stocks, id), undefined);
    case 'InstanceMoved':
      documents.put(instances, { ...instance, location: event.data.to });
      return changeStock(documents, event, id, () => ({ location: event.data.to }));
    case 'InstanceExpired':
      unwatch(documents, instance);
      return changeStock(documents, event, id, () => ({ expired: true }));
    case 'InstancePacked':
      documents.put(instances, { ...instance, packageId: event.data.packageId });
      return changeStock(documents, event, id, ({ held }) => ({ held: amounts.plus(held, quantity) }));
    case 'InstanceUnpacked':
      documents.put(instances, { ...instance, packageId: undefined });
      return changeStock(documents, event, id, ({ held }) => ({ held: amounts.minus(held, quantity) }));
  }
}

async function map(
  documents: Documents,
  event: Cause,
  instanceId: string,
  resourceId: string | undefined,
): Promise<void> {
  await documents.update(instances, instanceId, () => ({ resourceId, lastResourceId: resourceId }));
  await changeStock(documents, event, instanceId, () => ({ resourceId }));
}

function watch(documents: Documents, instance: InstanceDocument, now: Instant): void {
  const { id, productId, expiryDate } = instance;
  if (expiryDate === undefined || expiryDate === LAST_DATE || isExpired(instance, now)) return;
  documents.put(inventoryDeadlines, {
    id: `instance ${id}`,
    dueAt: endOfDay(expiryDate),
    body: { productId },
  });
}

function unwatch(documents: Documents, { id, expiryDate }: InstanceDocument): void {
  if (expiryDate !== undefined) documents.delete(inventoryDeadlines, `instance ${id}`);
}
