import { type Entry, resourceOf } from '../entry/state';
import type { InventoryEvent } from '../events';
import { MAX_BLOCKADES } from '../picking/gathering';

/** Beyond this many, looking at all free stock is no slower. */
const MAX_OFFERED = 50;

/**
 * The instances that an event may put within reach of a waiting lock, or `ANY`. Such a lock could use nothing that was
 * free before, so it needs to look at no others.
 */
export function offeredBy(before: Entry, event: InventoryEvent): readonly string[] | 'ANY' {
  const { freed, left } = effectOf(before, event) ?? { freed: undefined, left: [] };
  if (!freed || freed.length > MAX_OFFERED) return 'ANY';
  // Room under a capacity offers the rest of that resource's stock too.
  const isCapped = (instanceId: string): boolean =>
    resourceOf(before, before.instances.get(instanceId))?.capacity !== undefined;
  return freed.some(isCapped) || left.some(isCapped) ? 'ANY' : freed;
}

/** Undefined where the event changes what a waiting lock can take, or does not tell what it frees. */
function effectOf(
  { locks }: Entry,
  { type, data }: InventoryEvent,
): { readonly freed: readonly string[]; readonly left: readonly string[] } | undefined {
  const idsIn = (parts: readonly { readonly instanceId: string }[] = []): string[] =>
    parts.map(({ instanceId }) => instanceId);
  switch (type) {
    case 'InstanceMappedToResource':
    case 'InstanceUpdated':
      return { freed: [data.instanceId], left: [] };
    case 'InstanceMoved':
    case 'InstanceUnpacked':
      return { freed: data.instanceIds, left: [] };
    case 'InstanceRemoved':
      return { freed: [], left: data.instanceIds };
    case 'ResourceUnlocked': {
      const lock = locks.get(data.lockId);
      const goesOnWaiting = lock?.status === 'WAITING' && data.quantity !== undefined;
      return goesOnWaiting || !lock ? undefined : { freed: [...new Set(idsIn(lock.blockades))], left: [] };
    }
    case 'LockFulfilled': {
      const lock = locks.get(data.lockId);
      const wasFull = lock?.status === 'WAITING' && lock.blockades.length >= MAX_BLOCKADES;
      return wasFull ? undefined : { freed: [], left: idsIn(data.shipments) };
    }
    case 'LockExpired':
    case 'LocksDisplaced':
      return undefined;
    default:
      return { freed: [], left: [] };
  }
}
