import type { Session } from '@daybook/contract';
import { ok, present, type Result } from '@daybook/kernel';
import { InventoryEntry } from '../domain/entry/aggregate';
import { type Entry, instanceIn } from '../domain/entry/state';
import type { InventoryEvent, LockChange } from '../domain/events';
import { outcomeOf } from '../domain/locks/lock';
import { inventoryEvents } from '../domain/streams';
import { instanceView, type InstanceView } from '../views/instance';
import { lockView, type LockView } from '../views/lock';
import type { OpenInstance, OpenLock } from './open';

/** Records the events, and gives the instance as they leave it. */
export async function changeInstance(
  session: Session,
  { product }: Entry,
  instanceId: string,
  events: readonly InventoryEvent[],
): Promise<OpenInstance> {
  await session.record(inventoryEvents, events);
  const entry = present(await session.load(InventoryEntry, product.productId), 'the entry');
  return { entry, instance: instanceIn(entry, instanceId) };
}

export function viewOf({ entry, instance }: OpenInstance): InstanceView {
  return instanceView(entry.product, instance);
}

/** Records the event if it was decided on, and shows the lock as the event leaves it. */
export async function changeLock(
  session: Session,
  { entry, lock }: OpenLock,
  decision: Result<LockChange>,
): Promise<Result<LockView>> {
  if (!decision.ok) return decision;
  await session.record(inventoryEvents, [decision.value]);
  return ok(lockView(entry.product, outcomeOf(lock, decision.value).lock));
}
