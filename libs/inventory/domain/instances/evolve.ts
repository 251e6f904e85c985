import { type Instant, latestOf } from '@daybook/kernel';
import { exceeds, least, minus, plus } from '../amounts';
import { bitOf, floorOf } from '../bookings/full-rooms';
import { changed, type Entry, instanceIn } from '../entry/state';
import { restocked, withResource } from '../entry/sums-and-indexes';
import type { InstanceEvent, InstanceSplit, InstanceUpdated, NewInstance } from '../events';
import { isTemporal } from '../products/product';
import { isExpired, stocked, type StockedInstance, withChanges } from './instance';
import { serialKeyOf } from './serials';

/** The receipt of an instance that has changed cannot be undone. */
const CHANGED = { outflowsAtReceipt: undefined };

export function evolveInstances(entry: Entry, event: InstanceEvent, now: Instant): Entry {
  const each = (
    ids: readonly string[],
    change: (current: Entry, instance: StockedInstance) => Entry,
  ): Entry => ids.reduce((current, id) => change(current, instanceIn(current, id)), entry);

  switch (event.type) {
    case 'InstanceAdded':
      return added(entry, event, now, { arrivedAt: event.data.appliesAt, outflowsAtReceipt: entry.outflows });
    case 'InstanceReturned':
      return added(entry, event, now, { arrivedAt: event.data.appliesAt });
    case 'InstanceSplit':
      return split(entry, event, now);
    case 'InstanceMoved':
      return each(event.data.instanceIds, (current, instance) =>
        restocked(current, instance, { ...instance, location: event.data.to, ...CHANGED }),
      );
    case 'InstanceUpdated':
      return updated(entry, event, now);
    case 'InstanceRemoved':
      return each(event.data.instanceIds, removed);
    case 'InstanceExpired':
      return each(event.data.instanceIds, unwatched);
    case 'InstancePacked':
      return each(event.data.instanceIds, (current, instance) =>
        restocked(current, instance, {
          ...instance,
          held: instance.quantity,
          packageId: event.data.packageId,
        }),
      );
    case 'InstanceUnpacked':
      return each(event.data.instanceIds, (current, instance) =>
        restocked(current, instance, { ...instance, held: '0', packageId: undefined }),
      );
    case 'InstanceMappedToResource': {
      const { instanceId, resourceId, opens } = event.data;
      return mapped(
        opens ? withResource(entry, { resourceId, kind: opens, automatic: true }) : entry,
        instanceId,
        resourceId,
      );
    }
    case 'InstanceUnmappedFromResource':
      return mapped(entry, event.data.instanceId, undefined);
  }
}

function added(entry: Entry, event: NewInstance, now: Instant, origin: Partial<StockedInstance>): Entry {
  const instance = stocked(event.data, now, entry.nextOrder, origin);
  const { serialNumber, instanceId } = instance;
  const serials =
    serialNumber === undefined
      ? entry.serials
      : entry.serials.with([serialKeyOf(entry.product, serialNumber), instanceId], true);
  return watched(
    restocked(changed(entry, { serials, nextOrder: entry.nextOrder + 1 }), undefined, instance),
    instance,
    now,
  );
}

function split(entry: Entry, event: InstanceSplit, now: Instant): Entry {
  const before = instanceIn(entry, event.data.from);
  const { order, place = order, createdAt, arrivedAt = createdAt } = before;
  const rest = {
    ...before,
    quantity: minus(before.quantity, event.data.quantity),
    reducedAt: now,
    ...CHANGED,
  };
  return added(resized(restocked(entry, before, rest), before), event, now, { place, arrivedAt });
}

function updated(entry: Entry, { data }: InstanceUpdated, now: Instant): Entry {
  const before = instanceIn(entry, data.instanceId);
  const { features, quantity = before.quantity, appliesAt = now } = data;
  let after = withChanges(before, data);
  if (features) after = { ...after, revision: data.revision ?? 'UNLISTED', ...CHANGED };
  if (exceeds(before.quantity, quantity)) after = { ...after, reducedAt: now, ...CHANGED };
  if (exceeds(quantity, before.quantity)) {
    const found = plus(before.found?.quantity ?? '0', minus(quantity, before.quantity));
    const at = latestOf(before.found?.at ?? appliesAt, appliesAt);
    after = { ...after, found: { quantity: least(found, quantity), at }, ...CHANGED };
    entry = resized(entry, before);
  }
  return watched(unwatched(restocked(entry, before, after), before), after, now);
}

function resized(entry: Entry, { order }: StockedInstance): Entry {
  if (!isTemporal(entry.product)) return entry;
  const floor = floorOf(order);
  return changed(entry, {
    resized: entry.resized.with(floor, (entry.resized.get(floor) ?? 0n) | bitOf(order)),
  });
}

function removed(entry: Entry, instance: StockedInstance): Entry {
  const { serialNumber, instanceId } = instance;
  const serials =
    serialNumber === undefined
      ? entry.serials
      : entry.serials.without([serialKeyOf(entry.product, serialNumber), instanceId]);
  const occupancy = isTemporal(entry.product)
    ? { ...entry.occupancy, calendars: entry.occupancy.calendars.without(instanceId) }
    : entry.occupancy;
  return unwatched(restocked(changed(entry, { serials, occupancy }), instance, undefined), instance);
}

function mapped(entry: Entry, instanceId: string, resourceId: string | undefined): Entry {
  const instance = instanceIn(entry, instanceId);
  return restocked(entry, instance, { ...instance, resourceId });
}

function watched(entry: Entry, instance: StockedInstance, now: Instant): Entry {
  const { expiryDate, instanceId } = instance;
  if (expiryDate === undefined || isExpired(instance, now)) return entry;
  return changed(entry, { expiries: entry.expiries.with([expiryDate, instanceId], true) });
}

function unwatched(entry: Entry, { expiryDate, instanceId }: StockedInstance): Entry {
  return expiryDate === undefined
    ? entry
    : changed(entry, { expiries: entry.expiries.without([expiryDate, instanceId]) });
}
