import type { Page, PageParams } from '@daybook/contract';
import {
  CountInstances,
  type CountInstancesParams,
  GetInstance,
  type InstanceCount,
  instanceView,
  type InstanceView,
  ListInstances,
  SearchInstances,
} from '@daybook/inventory';
import { type Condition, notFound, ok, quantityJson, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type InstanceDocument, instances } from '../collections';
import { inventoryProjection } from '../projection';
import { findEntry, unindexed } from './lookup';

@QueryHandler(GetInstance)
export class GetInstanceHandler implements IQueryHandler<GetInstance> {
  constructor(private readonly views: Views) {}

  execute({ params: { instanceId }, consistency }: GetInstance): Promise<Result<InstanceView>> {
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const instance = await reader.get(instances, instanceId);
      return instance ? ok(viewOf(instance)) : notFound('instance', instanceId);
    });
  }
}

@QueryHandler(ListInstances)
export class ListInstancesHandler implements IQueryHandler<ListInstances> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListInstances): Promise<Result<Page<InstanceView>>> {
    const { productId, includeRemoved, serialNumber, batchId, resourceId } = params;
    const resource = includeRemoved ? { lastResourceId: resourceId } : { resourceId };
    const where = whereOf({
      productId,
      includeRemoved,
      criteria: matching({ serialNumber, batchId, ...resource }),
    });
    return this.views.read(inventoryProjection, consistency, (reader) => pageOf(reader, where, params));
  }
}

@QueryHandler(SearchInstances)
export class SearchInstancesHandler implements IQueryHandler<SearchInstances> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: SearchInstances): Promise<Result<Page<InstanceView>>> {
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const entry = params.productId === undefined ? ok() : await findEntry(reader, params.productId);
      return entry.ok ? pageOf(reader, whereOf(params), params) : entry;
    });
  }
}

@QueryHandler(CountInstances)
export class CountInstancesHandler implements IQueryHandler<CountInstances> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: CountInstances): Promise<Result<InstanceCount>> {
    const { productId, criteria, includeRemoved } = params;
    const where = whereOf(params);
    return this.views.read(
      inventoryProjection,
      consistency,
      async (reader): Promise<Result<InstanceCount>> => {
        if (productId === undefined)
          return ok({ quantity: null, instances: await reader.count(instances, where) });
        const entry = await findEntry(reader, productId);
        if (!entry.ok) return entry;
        const { product, onHand, instanceCount } = entry.value;
        if (!criteria && !includeRemoved)
          return ok({ quantity: quantityJson(onHand, product.unit), instances: instanceCount });
        const sum = await reader.sum(instances, 'quantity', where);
        return ok({
          quantity: quantityJson(sum, product.unit),
          instances: await reader.count(instances, where),
        });
      },
    );
  }
}

function viewOf(instance: InstanceDocument): InstanceView {
  return instanceView(instance, instance, instance.removedAt);
}

function pageOf(reader: Reader, where: Condition, page: PageParams): Promise<Result<Page<InstanceView>>> {
  return findPage(reader, instances, { where, orderBy: ['position'] }, page, viewOf);
}

/** Leaves the narrowest index as the one to take. */
function whereOf({ productId, includeRemoved, criteria = { all: [] } }: CountInstancesParams): Condition {
  const [product, status] = [
    matching({ productId }),
    matching({ status: includeRemoved ? undefined : 'IN_STOCK' }),
  ];
  if (pins(criteria, ['id', 'serialNumber', 'lastResourceId']))
    return { all: [criteria, unindexed(product), unindexed(status)] };
  return { all: [criteria, product, pins(criteria, ['batchId', 'resourceId']) ? unindexed(status) : status] };
}

/** Whether the criteria can be met only with listed values of these fields. */
function pins(criteria: Condition, fields: readonly string[]): boolean {
  if ('all' in criteria) return criteria.all.some((part) => pins(part, fields));
  if ('any' in criteria) return criteria.any.every((part) => pins(part, fields));
  if ('not' in criteria || !fields.includes(criteria.field)) return false;
  return (criteria.in ?? [criteria.eq]).every((operand) => typeof operand === 'string');
}
