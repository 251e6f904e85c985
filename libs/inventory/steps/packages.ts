// A package and its contents may belong to different entries, which change together in one commit.
import type { Session } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { type Entry, instanceIn } from '../domain/entry/state';
import type { RemovalCause } from '../domain/events';
import type { StockedInstance } from '../domain/instances/instance';
import { decidePacking } from '../domain/instances/packing';
import { inventoryEvents } from '../domain/streams';
import { openInstance } from './open';

/** Instances of one product. */
export interface Goods {
  readonly entry: Entry;
  readonly instances: readonly StockedInstance[];
}

/** Grouped by product. */
export async function openInstances(
  session: Session,
  instanceIds: readonly string[] = [],
): Promise<Result<Goods[]>> {
  const byProduct = new Map<string, { entry: Entry; instances: StockedInstance[] }>();
  for (const instanceId of instanceIds) {
    const opened = await openInstance(session, { instanceId });
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const goods = byProduct.get(entry.product.productId) ?? { entry, instances: [] };
    goods.instances.push(instance);
    byProduct.set(entry.product.productId, goods);
  }
  return ok([...byProduct.values()]);
}

/** For the contents of a package, which stay in stock as long as it does. */
export async function openContents(session: Session, packages: readonly StockedInstance[]): Promise<Goods[]> {
  return (
    await openInstances(
      session,
      packages.flatMap(({ contents = [] }) => contents),
    )
  ).orThrow();
}

export async function pack(
  session: Session,
  packageId: string,
  contents: readonly Goods[],
): Promise<Result<undefined>> {
  for (const { entry, instances } of contents) {
    const packed = decidePacking(entry, instances, packageId, session.now);
    if (!packed.ok) return packed;
    await session.record(inventoryEvents, [packed.value]);
  }
  return ok();
}

/** Takes instances out of stock, and with them all that is packed inside, however deep. */
export async function removeWithContents(
  session: Session,
  entry: Entry,
  instanceIds: readonly string[],
  cause: RemovalCause,
): Promise<void> {
  const leaving: (Goods & { cause: RemovalCause })[] =
    instanceIds.length === 0
      ? []
      : [{ entry, instances: instanceIds.map((id) => instanceIn(entry, id)), cause }];
  for (const goods of leaving) {
    const contents = await openContents(session, goods.instances);
    await session.record(inventoryEvents, [
      { type: 'InstanceRemoved', data: { ...idsOf(goods), cause: goods.cause } },
    ]);
    leaving.push(...contents.map((inner) => ({ ...inner, cause: 'PACKAGE_REMOVED' as const })));
  }
}

export function idsOf({ entry, instances }: Goods): { productId: string; instanceIds: string[] } {
  return { productId: entry.product.productId, instanceIds: instances.map(({ instanceId }) => instanceId) };
}
