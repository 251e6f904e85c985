import type { Page } from '@daybook/contract';
import { GetResource, ListResources, MAX_LISTED, type ResourceView } from '@daybook/inventory';
import { notFound, ok, quantityJson, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import {
  type EntryDocument,
  holds,
  instances,
  type ResourceDocument,
  resourceKey,
  resources,
} from '../collections';
import { availableOf } from '../project-stock';
import { inventoryProjection } from '../projection';
import { findEntry, located } from './lookup';

@QueryHandler(GetResource)
export class GetResourceHandler implements IQueryHandler<GetResource> {
  constructor(private readonly views: Views) {}

  execute({ params: { productId, resourceId }, consistency }: GetResource): Promise<Result<ResourceView>> {
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const entry = await findEntry(reader, productId);
      if (!entry.ok) return entry;
      const resource = await reader.get(resources, resourceKey(productId, resourceId));
      return resource ? ok(await viewOf(reader, entry.value, resource)) : notFound('resource', resourceId);
    });
  }
}

@QueryHandler(ListResources)
export class ListResourcesHandler implements IQueryHandler<ListResources> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListResources): Promise<Result<Page<ResourceView>>> {
    const where = matching({ listedIn: params.productId });
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const entry = await findEntry(reader, params.productId);
      if (!entry.ok) return entry;
      return findPage(
        reader,
        resources,
        { where, orderBy: ['position'], descending: params.newestFirst },
        params,
        (resource) => viewOf(reader, entry.value, resource),
      );
    });
  }
}

async function viewOf(
  reader: Reader,
  { product: { productId, unit } }: EntryDocument,
  resource: ResourceDocument,
): Promise<ResourceView> {
  const { resourceId, kind, capacity, total } = resource;
  const members = await reader.find(instances, {
    where: matching({ resourceId, productId }),
    orderBy: ['position'],
    limit: MAX_LISTED,
  });
  const held = await reader.find(holds, {
    where: matching({ resourceKey: resource.id }),
    orderBy: ['position', 'number'],
    limit: MAX_LISTED,
  });
  return {
    id: resourceId,
    kind,
    capacity: capacity === undefined ? null : quantityJson(capacity, unit),
    instanceIds: members.map(({ id }) => id),
    total: quantityJson(total, unit),
    available: quantityJson(availableOf(resource), unit),
    blockades: await located(
      reader,
      held.map(({ view }) => view),
    ),
  };
}
