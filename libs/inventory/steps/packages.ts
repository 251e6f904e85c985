// A package and its contents may belong to different entries, which change together in one commit.
import type { Session } from '@daybook/contract';
import { jsonBytes, type JsonObject, ok, type Result } from '@daybook/kernel';
import type { Entry } from '../domain/entry/state';
import type { InstanceRemoved } from '../domain/events';
import type { RemovalCause } from '../domain/facts';
import type { Instance, StockedInstance } from '../domain/instances/instance';
import { checkShippable, decidePacking, type Goods } from '../domain/instances/packing';
import { change, type Changed, record } from './door';
import { type OpenInstance, openInstance } from './open';
import type { MovementTerms } from './posting';

const STEPS_PER_CONTENT = 2;
/** Of taking one out of stock, or moving it. */
export const STEPS_PER_CHANGED_CONTENT = 15;

/** Grouped by product. With `deep`, also all that is packed inside them. */
export async function openInstances(
  session: Session,
  instanceIds: readonly string[],
  { deep }: { readonly deep: boolean },
): Promise<Result<Goods[]>> {
  const byProduct = new Map<string, { entry: Entry; instances: StockedInstance[] }>();
  const queue = [...instanceIds];
  let goods: { entry: Entry; instances: StockedInstance[] } | undefined;
  for (const instanceId of queue) {
    session.budget.spend(STEPS_PER_CONTENT);
    // Neighbours are mostly of one product, which spares looking each of them up in the log.
    let instance = goods?.entry.instances.get(instanceId);
    if (!goods || !instance) {
      const opened = await openInstance(session, { instanceId });
      if (!opened.ok) return opened;
      const { entry } = opened.value;
      goods = byProduct.get(entry.product.productId) ?? { entry, instances: [] };
      byProduct.set(entry.product.productId, goods);
      instance = opened.value.instance;
    }
    goods.instances.push(instance);
    if (deep && instance.contents) queue.push(...instance.contents);
  }
  return ok([...byProduct.values()]);
}

/** For the contents of packages, which stay in stock as long as those do. */
export async function openContents(
  session: Session,
  packages: readonly Instance[],
  depth: { readonly deep: boolean },
): Promise<Goods[]> {
  const instanceIds = packages.flatMap(({ contents = [] }) => contents);
  return instanceIds.length === 0 ? [] : (await openInstances(session, instanceIds, depth)).orThrow();
}

export async function pack(
  session: Session,
  box: Instance,
  contents: readonly Goods[],
): Promise<Result<undefined>> {
  for (const { entry, instances } of contents) {
    const packed = decidePacking(entry, instances, box.instanceId, session.now);
    if (!packed.ok) return packed;
    await record(session, entry, [packed.value]);
  }
  return checkShippable(await openContents(session, [box], { deep: true }));
}

/** Each costed product inside a package gets a posting of its own, and each of those a copy of the metadata. */
export async function checkShippableWith(
  session: Session,
  instances: readonly Instance[],
  metadata: JsonObject,
): Promise<Result<undefined>> {
  for (const box of instances.filter(({ contents }) => contents)) {
    const checked = checkShippable(await openContents(session, [box], { deep: true }), jsonBytes(metadata));
    if (!checked.ok) return checked;
  }
  return ok();
}

/** Removes an instance and frees whatever is inside. It goes first, so that no lock that waits can take it meanwhile. */
export async function takeApart(
  session: Session,
  { entry, instance }: OpenInstance,
  cause: RemovalCause,
  terms: MovementTerms,
): Promise<Result<Changed>> {
  const removed = await change(session, entry, [removalOf({ entry, instances: [instance] }, cause)], terms);
  for (const goods of removed.ok ? await openContents(session, [instance], { deep: false }) : [])
    await record(session, goods.entry, [
      { type: 'InstanceUnpacked', data: { ...idsOf(goods), packageId: instance.instanceId } },
    ]);
  return removed;
}

/** Takes out of stock all that was inside packages that have left, however deep. */
export async function removeContents(
  session: Session,
  packages: readonly Instance[],
  terms: MovementTerms,
): Promise<Result<Changed[]>> {
  const changes: Changed[] = [];
  for (const goods of await openContents(session, packages, { deep: true })) {
    session.budget.spend(STEPS_PER_CHANGED_CONTENT * goods.instances.length);
    const removed = await change(session, goods.entry, [removalOf(goods, 'PACKAGE_REMOVED')], terms);
    if (!removed.ok) return removed;
    changes.push(removed.value);
  }
  return ok(changes);
}

export function removalOf(goods: Goods, cause: RemovalCause): InstanceRemoved {
  return { type: 'InstanceRemoved', data: { ...idsOf(goods), cause } };
}

function idsOf({ entry, instances }: Goods): { productId: string; instanceIds: string[] } {
  return { productId: entry.product.productId, instanceIds: instances.map(({ instanceId }) => instanceId) };
}
