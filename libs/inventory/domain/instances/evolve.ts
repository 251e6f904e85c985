import type { Instant } from '@daybook/kernel';
import { exceeds } from '../amounts';
import { type Entry, instanceIn } from '../entry/state';
import { restocked, withResource } from '../entry/sums-and-indexes';
import type { InstanceAdded, InstanceEvent, InstanceUpdated } from '../events';
import { instanceOf, isExpired, type StockedInstance, withChanges } from './instance';

export function evolveInstances(entry: Entry, event: InstanceEvent, now: Instant): Entry {
  const each = (
    ids: readonly string[],
    change: (current: Entry, instance: StockedInstance) => Entry,
  ): Entry => ids.reduce((current, id) => change(current, instanceIn(current, id)), entry);

  switch (event.type) {
    case 'InstanceAdded':
      return added(entry, event, now);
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

function added(entry: Entry, event: InstanceAdded, now: Instant): Entry {
  const instance = { ...instanceOf(event, now), order: entry.nextOrder, held: '0' };
  const { serialNumber, instanceId } = instance;
  const serials = serialNumber === undefined ? entry.serials : entry.serials.with(serialNumber, instanceId);
  return watched(
    restocked({ ...entry, serials, nextOrder: entry.nextOrder + 1 }, undefined, instance),
    instance,
    now,
  );
}

function updated(entry: Entry, { data }: InstanceUpdated, now: Instant): Entry {
  const before = instanceIn(entry, data.instanceId);
  const changed = withChanges(before, data);
  const after = exceeds(before.quantity, changed.quantity) ? { ...changed, reducedAt: now } : changed;
  return watched(unwatched(restocked(entry, before, after), before), after, now);
}

function removed(entry: Entry, instance: StockedInstance): Entry {
  const { serialNumber, instanceId } = instance;
  const serials = serialNumber === undefined ? entry.serials : entry.serials.without(serialNumber);
  const calendars = entry.calendars.without(instanceId);
  return unwatched(restocked({ ...entry, serials, calendars }, instance, undefined), instance);
}

function mapped(entry: Entry, instanceId: string, resourceId: string | undefined): Entry {
  const instance = instanceIn(entry, instanceId);
  return restocked(entry, instance, { ...instance, resourceId });
}

function watched(entry: Entry, instance: StockedInstance, now: Instant): Entry {
  const { expiryDate, instanceId } = instance;
  if (expiryDate === undefined || isExpired(instance, now)) return entry;
  return { ...entry, expiries: entry.expiries.with([expiryDate, instanceId], true) };
}

function unwatched(entry: Entry, { expiryDate, instanceId }: StockedInstance): Entry {
  return expiryDate === undefined
    ? entry
    : { ...entry, expiries: entry.expiries.without([expiryDate, instanceId]) };
}
