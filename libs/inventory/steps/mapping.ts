import type { Session } from '@daybook/contract';
import { notFound, ok, quoted, type Result } from '@daybook/kernel';
import { type Entry, instanceIn } from '../domain/entry/state';
import type { ResourceFacts } from '../domain/facts';
import { defaultKindOf } from '../domain/products/product';
import { decideMapping } from '../domain/resources/mapping';
import { ResourceOrigin } from '../domain/streams';
import { record } from './door';
import { type OpenInstance, withInstance } from './open';

/** Without a `resourceId` the instance gets a resource of its own. */
export async function mapInstance(
  session: Session,
  entry: Entry,
  instanceId: string,
  resourceId: string | undefined,
): Promise<Result<OpenInstance>> {
  const target =
    resourceId === undefined
      ? ok(newResource(session, entry))
      : await findResource(session, entry, resourceId);
  const events = target.flatMap((resource) =>
    decideMapping(entry, instanceIn(entry, instanceId), resource, session.now),
  );
  return events.ok ? ok(withInstance(await record(session, entry, events.value), instanceId)) : events;
}

export function newResource(session: Session, { product }: Entry): ResourceFacts {
  return { resourceId: session.newId(ResourceOrigin), kind: defaultKindOf(product) };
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
