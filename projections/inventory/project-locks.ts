import {
  amounts,
  type Blockade,
  blockadeIdOf,
  displacementOf,
  holdView,
  isOpen,
  type LockChange,
  lockOf,
  type LockOutcome,
  type LocksDisplaced,
  outcomeOf,
  type ResourceLocked,
} from '@daybook/inventory';
import { epochMsOf } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import type { Recorded } from '../runner/projection';
import {
  holds,
  instances,
  inventoryDeadlines,
  inventoryEntries,
  type LockDocument,
  lockMetadata,
  locks,
  resourceKey,
} from './collections';
import { type Cause, changeStock } from './project-stock';

const { plus, minus } = amounts;

export async function projectNewLock(event: Recorded<ResourceLocked>, documents: Documents): Promise<void> {
  const { position, recordedAt } = event;
  const { productId, lockId: id } = event.data;
  const { unit } = (await documents.require(inventoryEntries, productId)).product;
  const { criteria, slots, order, ...shown } = lockOf(event, recordedAt);
  const lock = { ...shown, id, position, productId, unit };
  putLock(documents, lock, lock.blockades);
  lockMetadata.set(documents, position, lock.metadata);
  await moveGoods(documents, event, lock.blockades, 'TAKEN');
}

export async function projectLockChange(event: Recorded<LockChange>, documents: Documents): Promise<void> {
  const before = await documents.require(locks, event.data.lockId);
  await settle(documents, event, before, outcomeOf(before, event));
}

export async function projectDisplacement(
  event: Recorded<LocksDisplaced>,
  documents: Documents,
): Promise<void> {
  for (const loss of event.data.losses) {
    const before = await documents.require(locks, loss.lockId);
    await settle(documents, event, before, displacementOf(before, loss));
  }
}

async function settle(
  documents: Documents,
  event: Cause,
  before: LockDocument,
  { lock, changes, goods }: LockOutcome<LockDocument>,
): Promise<void> {
  if (before.expiresAt !== undefined) documents.delete(inventoryDeadlines, deadlineIdOf(before));
  for (const { after, by } of changes) if (!after) documents.delete(holds, blockadeIdOf(before.id, by));
  // Every hold shows its lock's status and validity.
  const changesAll = lock.status !== before.status || lock.expiresAt !== before.expiresAt;
  putLock(documents, lock, changesAll ? lock.blockades : changes.flatMap(({ after }) => after ?? []));
  await moveGoods(
    documents,
    event,
    changes.map(({ by }) => by),
    goods,
  );
}

async function moveGoods(
  documents: Documents,
  event: Cause,
  parts: readonly Blockade[],
  goods: LockOutcome['goods'],
): Promise<void> {
  let longestMs = 0;
  for (const { instanceId, quantity, slot } of parts) {
    if (slot) {
      longestMs = Math.max(longestMs, epochMsOf(slot.to) - epochMsOf(slot.from));
      continue;
    }
    const gone = goods === 'SHIPPED' ? quantity : '0';
    await changeStock(documents, event, instanceId, (stock) => ({
      held: goods === 'TAKEN' ? plus(stock.held, quantity) : minus(stock.held, quantity),
      quantity: minus(stock.quantity, gone),
    }));
    if (gone !== '0')
      await documents.update(instances, instanceId, (instance) => ({
        quantity: minus(instance.quantity, gone),
      }));
  }
  if (longestMs > 0)
    await documents.update(inventoryEntries, event.data.productId, ({ longestSlotMs }) => ({
      longestSlotMs: Math.max(longestSlotMs, longestMs),
    }));
}

function putLock(documents: Documents, lock: LockDocument, changed: readonly Blockade[]): void {
  const { position, productId, unit, expiresAt } = lock;
  documents.put(locks, lock);
  if (isOpen(lock) && expiresAt !== undefined) {
    documents.put(inventoryDeadlines, { id: deadlineIdOf(lock), dueAt: expiresAt, body: { productId } });
  }
  for (const blockade of changed) {
    const { number, resourceId, instanceId, slot } = blockade;
    const view = holdView(unit, lock, blockade);
    const booking = slot && { bookedProductId: productId, bookedInstanceId: instanceId, ...slot };
    documents.put(holds, {
      id: view.id,
      position,
      number,
      resourceKey: resourceKey(productId, resourceId),
      view,
      ...booking,
    });
  }
}

function deadlineIdOf({ id }: LockDocument): string {
  return `lock ${id}`;
}
