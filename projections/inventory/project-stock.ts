// Keeps the sums of resources, locations and entries. Each is moved by the difference that one instance makes, so it comes out
// the same when a LockExpired is recorded only after another lock has taken its stock.
import { amounts, freeOf, type InventoryEvent, type ResourceFacts, withinCapacity } from '@daybook/inventory';
import type { Documents } from '../runner/documents';
import type { Recorded } from '../runner/projection';
import {
  inventoryEntries,
  levelKey,
  levels,
  type ResourceDocument,
  resourceKey,
  resources,
  type StockDocument,
  stocks,
} from './collections';

const { plus, minus } = amounts;

type Version = StockDocument | undefined;

/** The event that changes the stock. */
export type Cause = Recorded<InventoryEvent>;

export async function addResource(
  documents: Documents,
  productId: string,
  facts: ResourceFacts,
  origin: Pick<ResourceDocument, 'position' | 'automatic'>,
): Promise<void> {
  const { resourceId, kind, capacity } = facts;
  const id = resourceKey(productId, resourceId);
  const empty = { instanceCount: 0, total: '0', held: '0', free: '0' };
  documents.put(resources, { id, resourceId, kind, capacity, ...origin, ...empty, listedIn: productId });
  await documents.update(inventoryEntries, productId, ({ resourceCount }) => ({
    resourceCount: resourceCount + 1,
  }));
}

/** Does nothing for an instance that has left stock. */
export async function changeStock(
  documents: Documents,
  cause: Cause,
  instanceId: string,
  change: (before: StockDocument) => Partial<StockDocument>,
): Promise<void> {
  const before = await documents.get(stocks, instanceId);
  if (before) await replaceStock(documents, cause, before, { ...before, ...change(before) });
}

/** `before` is undefined for an instance that arrives, and `after` for one that leaves. */
export async function replaceStock(
  documents: Documents,
  cause: Cause,
  before: Version,
  after: Version,
): Promise<void> {
  const { productId } = cause.data;
  if (after) documents.put(stocks, after);
  else if (before) documents.delete(stocks, before.id);
  if (before && after && before.location !== after.location) {
    await moveLevel(documents, cause, before, undefined);
    await moveLevel(documents, cause, undefined, after);
  } else {
    await moveLevel(documents, cause, before, after);
  }
  if (before?.resourceId === after?.resourceId) return moveSums(documents, productId, before, after);
  await moveSums(documents, productId, before, undefined);
  await moveSums(documents, productId, undefined, after);
}

export function availableOf(resource: ResourceDocument): string {
  return withinCapacity(resource, resource.free);
}

/** For two versions with the same resource, or with none. */
async function moveSums(
  documents: Documents,
  productId: string,
  before: Version,
  after: Version,
): Promise<void> {
  const gain = gainBetween(before, after);
  const [quantity, held] = [gain((stock) => stock.quantity), gain((stock) => stock.held)];
  const instances = (after ? 1 : 0) - (before ? 1 : 0);
  let [available, listed] = ['0', 0];

  const resourceId = (after ?? before)?.resourceId;
  if (resourceId !== undefined) {
    const was = await documents.require(resources, resourceKey(productId, resourceId));
    const instanceCount = was.instanceCount + instances;
    const retires = was.automatic && instanceCount === 0;
    const resource = {
      ...was,
      instanceCount,
      total: plus(was.total, quantity),
      held: plus(was.held, held),
      free: plus(
        was.free,
        gain((stock) => (stock.expired ? '0' : freeOf(stock))),
      ),
      listedIn: retires ? undefined : productId,
      mappedIn: instanceCount === 0 ? undefined : productId,
    };
    documents.put(resources, resource);
    [available, listed] = [minus(availableOf(resource), availableOf(was)), retires ? -1 : 0];
  }

  await documents.update(inventoryEntries, productId, (entry) => ({
    instanceCount: entry.instanceCount + instances,
    resourceCount: entry.resourceCount + listed,
    onHand: plus(entry.onHand, quantity),
    held: plus(entry.held, held),
    available: plus(entry.available, available),
  }));
}

/** For two versions at the same location. */
async function moveLevel(
  documents: Documents,
  { position, data }: Cause,
  before: Version,
  after: Version,
): Promise<void> {
  const { productId } = data;
  const location = (after ?? before)?.location;
  const id = levelKey(productId, location);
  const gain = gainBetween(before, after);
  const was = (await documents.get(levels, id)) ?? {
    id,
    position,
    productId,
    location,
    unit: (await documents.require(inventoryEntries, productId)).product.unit,
    onHand: '0',
    held: '0',
    available: '0',
  };
  const level = {
    ...was,
    onHand: plus(
      was.onHand,
      gain((stock) => stock.quantity),
    ),
    held: plus(
      was.held,
      gain((stock) => stock.held),
    ),
    available: plus(
      was.available,
      gain((stock) => (stock.expired || stock.resourceId === undefined ? '0' : freeOf(stock))),
    ),
  };
  // A lock that has run out may go on counting as held for a moment after its goods have gone.
  if (level.onHand === '0' && level.held === '0') documents.delete(levels, id);
  else documents.put(levels, level);
}

function gainBetween(
  before: Version,
  after: Version,
): (amountOf: (stock: StockDocument) => string) => string {
  return (amountOf) => minus(after ? amountOf(after) : '0', before ? amountOf(before) : '0');
}
