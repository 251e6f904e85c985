import { accumulate, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, plus } from '../amounts';
import { type Entry, resourceOf } from '../entry/state';
import type { InstancePacked } from '../events';
import type { StockedInstance } from './instance';
import { checkFree } from './removal';

/** Puts instances of one product into a package, which holds all of each. */
export function decidePacking(
  entry: Entry,
  contents: readonly StockedInstance[],
  packageId: string,
  now: Instant,
): Result<InstancePacked> {
  const instanceIds = contents.map(({ instanceId }) => instanceId);
  return accumulate(contents, (content) => checkFree(entry, content, now))
    .flatMap(() => checkRoom(entry, contents))
    .map(() => ({
      type: 'InstancePacked',
      data: { productId: entry.product.productId, instanceIds, packageId },
    }));
}

function checkRoom(entry: Entry, contents: readonly StockedInstance[]): Result<undefined> {
  const heldByResource = new Map<string, string>();
  for (const content of contents) {
    const resource = resourceOf(entry, content);
    if (resource?.capacity === undefined) continue;
    const { resourceId, capacity } = resource;
    const held = plus(heldByResource.get(resourceId) ?? resource.held, content.quantity);
    if (exceeds(held, capacity)) {
      return refuse(
        'INSUFFICIENT_QUANTITY',
        `With the package, the resource ${quoted(resourceId)} would have ${held} ${entry.product.unit} held, and its capacity is ${capacity}.`,
      );
    }
    heldByResource.set(resourceId, held);
  }
  return ok();
}
