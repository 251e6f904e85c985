import { type Budget, type Instant, ok, present, type Result } from '@daybook/kernel';
import { least, minus } from '../amounts';
import { type Entry, locksHolding } from '../entry/state';
import type { LocksDisplaced } from '../events';
import type { Loss } from '../facts';
import type { StockedInstance } from '../instances/instance';
import { heldByLock } from '../instances/removal';
import type { Lock } from '../locks/lock';
import { checkRoomToWait } from '../locks/locking';

const STEPS_PER_LOSS = 20;

/**
 * Takes `shortfall` of an instance from the newest locks that can wait for other stock. The locks of `spared` keep
 * theirs, and what they hold counts toward it.
 */
export function decideDisplacement(
  entry: Entry,
  instance: StockedInstance,
  { shortfall, spared }: { readonly shortfall: string; readonly spared?: string },
  now: Instant,
  budget: Budget,
): Result<LocksDisplaced[]> {
  const { instanceId } = instance;
  const losses: Loss[] = [];
  let [needed, newcomers] = [shortfall, 0];
  let standing: Lock | undefined;
  for (const lock of locksHolding(entry, instanceId, now)) {
    if (needed === '0') break;
    budget.spend(1 + (lock.blockades.length >> 6));
    if (lock.owner !== spared && (lock.by !== 'QUANTITY' || lock.criteriaOmitted)) {
      standing ??= lock;
      continue;
    }
    const blockade = present(
      lock.blockades.find((one) => one.instanceId === instanceId),
      'the blockade',
    );
    const quantity = least(needed, blockade.quantity);
    needed = minus(needed, quantity);
    if (lock.owner === spared) continue;
    budget.spend(STEPS_PER_LOSS);
    losses.push({ lockId: lock.lockId, blockade: blockade.number, quantity });
    if (lock.status !== 'WAITING') newcomers++;
  }
  if (needed !== '0' && standing) return heldByLock(instance, standing);
  if (losses.length === 0) return ok([]);
  return checkRoomToWait(entry, newcomers).map(() => [
    { type: 'LocksDisplaced', data: { productId: entry.product.productId, instanceId, losses } },
  ]);
}
