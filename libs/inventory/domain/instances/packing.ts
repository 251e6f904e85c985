import { accumulate, type Instant, jsonBytes, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, plus } from '../amounts';
import { type Entry, resourceOf } from '../entry/state';
import type { InstancePacked } from '../events';
import type { StockedInstance } from './instance';
import { checkFree } from './removal';

/** Everything inside a package leaves with it in one commit, which bounds how much that may be. */
const MAX_PACKED = 20_000;
const MAX_PACKED_BYTES = 850 * 1024;
/** About what an event and a posting take, apart from users' ids. */
const [EVENT_BYTES, POSTING_BYTES] = [200, 1500];

/** Instances of one product. */
export interface Goods {
  readonly entry: Entry;
  readonly instances: readonly StockedInstance[];
}

/** Takes all that a package would hold, however deep, and the size of the metadata that each posting will get. */
export function checkShippable(within: readonly Goods[], metadataBytes = 0): Result<undefined> {
  // The package's own posting, and that of its sale.
  let [count, bytes] = [0, 2 * metadataBytes];
  for (const { entry, instances } of within) {
    const { product, costing } = entry;
    count += instances.length;
    bytes +=
      EVENT_BYTES +
      2 * jsonBytes(product.productId) +
      jsonBytes(instances.map(({ instanceId }) => instanceId));
    if (!costing) continue;
    const names = [
      product.productId,
      costing.stockAccountId,
      costing.costOfGoodsAccountId,
      costing.adjustmentAccountId,
    ];
    bytes +=
      POSTING_BYTES +
      metadataBytes +
      2 * jsonBytes(names) +
      instances.length * (jsonBytes(costing.value) + 4);
  }
  return count <= MAX_PACKED && bytes <= MAX_PACKED_BYTES
    ? ok()
    : refuse(
        'TOO_LARGE',
        `A package must be able to leave in one commit, and this one would hold ${count} instances of ${within.length} products. At most ${MAX_PACKED} fit, and fewer with long ids, many products or large metadata.`,
      );
}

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
