import { type Instant, ok, type Quantity, quoted, refuse, type Result } from '@daybook/kernel';
import type { Entry } from '../entry/state';
import type { InstanceMappedToResource, InstanceUnmappedFromResource, ResourceCreated } from '../events';
import type { Product, ResourceFacts, ResourceKind } from '../facts';
import type { StockedInstance } from '../instances/instance';
import { checkFree } from '../instances/removal';
import { amountOf, isTemporal } from '../products/product';

export function decideResource(
  { product }: Entry,
  resourceId: string,
  kind: ResourceKind,
  capacity: Quantity | undefined,
): Result<ResourceCreated> {
  return checkKind(product, kind)
    .flatMap(() => amountOf(product, capacity))
    .map((amount) => ({
      type: 'ResourceCreated',
      data: { productId: product.productId, resourceId, kind, capacity: amount },
    }));
}

/** A target that the entry does not hold is a resource of Daybook's making: a new one, or one that stood empty. */
export function decideMapping(
  entry: Entry,
  instance: StockedInstance,
  { resourceId, kind }: ResourceFacts,
  now: Instant,
): Result<InstanceMappedToResource[]> {
  if (instance.resourceId === resourceId) return ok([]);
  const { instanceId } = instance;
  const resource = entry.resources.get(resourceId);
  return checkFree(entry, instance, now).flatMap(() =>
    resource?.occupant === undefined
      ? ok([mappingOf(entry, instanceId, { resourceId, kind })])
      : refuse(
          'INVALID_MAPPING',
          `The ${kind} resource ${quoted(resourceId)} takes one instance, and has ${quoted(resource.occupant)}.`,
        ),
  );
}

export function mappingOf(
  { product: { productId }, resources }: Entry,
  instanceId: string,
  { resourceId, kind }: ResourceFacts,
): InstanceMappedToResource {
  const opens = resources.has(resourceId) ? undefined : kind;
  return { type: 'InstanceMappedToResource', data: { productId, instanceId, resourceId, opens } };
}

export function decideUnmapping(
  entry: Entry,
  instance: StockedInstance,
  now: Instant,
): Result<InstanceUnmappedFromResource[]> {
  const { instanceId, resourceId } = instance;
  if (resourceId === undefined) return ok([]);
  return checkFree(entry, instance, now).map(() => [
    {
      type: 'InstanceUnmappedFromResource',
      data: { productId: entry.product.productId, instanceId, resourceId },
    },
  ]);
}

function checkKind(product: Product, kind: ResourceKind): Result<undefined> {
  return isTemporal(product) === (kind === 'TEMPORAL')
    ? ok()
    : refuse(
        'INVALID_MAPPING',
        `The ${product.trackingStrategy} product ${quoted(product.productId)} cannot have a resource of the kind ${kind}.`,
      );
}
