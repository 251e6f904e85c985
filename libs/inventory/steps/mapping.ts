import type { Session } from '@daybook/contract';
import { notFound, ok, quoted, type Result } from '@daybook/kernel';
import type { Entry } from '../domain/entry/state';
import type { ResourceFacts } from '../domain/events';
import { defaultKindOf } from '../domain/products/product';
import { decideMapping } from '../domain/resources/mapping';
import { ResourceOrigin } from '../domain/streams';
import { changeInstance } from './change';
import type { OpenInstance } from './open';

/** Without a `resourceId` the instance gets a resource of its own. */
export async function mapInstance(
  session: Session,
  { entry, instance }: OpenInstance,
  resourceId: string | undefined,
): Promise<Result<OpenInstance>> {
  const target =
    resourceId === undefined
      ? ok({ resourceId: session.newId(ResourceOrigin), kind: defaultKindOf(entry.product) })
      : await findResource(session, entry, resourceId);
  const events = target.flatMap((resource) => decideMapping(entry, instance, resource, session.now));
  return events.ok ? ok(await changeInstance(session, entry, instance.instanceId, events.value)) : events;
}

export async function findResource(
  session: Session,
  { product, resources }: Entry,
  resourceId: string,
): Promise<Result<ResourceFacts>> {
  const resource = resources.get(resourceId);
  if (resource) return ok(resource);
  const origin = await session.load(ResourceOrigin, resourceId);
  return origin?.kind && origin.productId === product.productId
    ? ok({ resourceId, kind: origin.kind })
    : notFound(`resource of ${quoted(product.productId)} with the id`, resourceId);
}
