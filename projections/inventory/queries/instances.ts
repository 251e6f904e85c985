import type { ListParams, Page } from '@daybook/contract';
import {
  CountInstances,
  type CountInstancesParams,
  GetInstance,
  type InstanceCount,
  instanceView,
  type InstanceView,
  keyed,
  ListInstances,
  SearchInstances,
} from '@daybook/inventory';
import { type Condition, notFound, ok, quantityJson, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { unindexed } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type InstanceDocument, instances } from '../collections';
import { inventoryProjection } from '../projection';
import { findEntry } from './lookup';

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
    const { productId, includeRemoved, serialNumber, batchId, resourceId, location, expiresBefore } = params;
    const resource = includeRemoved ? { lastResourceId: resourceId } : { resourceId };
    const where = whereOf({
      productId,
      includeRemoved,
      criteria: matching({ serialNumber, batchId, location, ...resource }),
    });
    return this.views.read(inventoryProjection, consistency, (reader) =>
      expiresBefore === undefined
        ? pageOf(reader, where, params)
        : pageOf(reader, { all: [where, { field: 'expiryDate', lt: expiresBefore }] }, params, [
            'expiryDate',
            'position',
          ]),
    );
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

function pageOf(
  reader: Reader,
  where: Condition,
  page: ListParams,
  orderBy: readonly ('expiryDate' | 'position')[] = ['position'],
): Promise<Result<Page<InstanceView>>> {
  return findPage(reader, instances, { where, orderBy, descending: page.newestFirst }, page, viewOf);
}

/** Leaves the narrowest index as the one to take. */
function whereOf({
  productId,
  includeRemoved,
  criteria: given = { all: [] },
}: CountInstancesParams): Condition {
  const criteria = keyed(given);
  const [product, status] = [
    matching({ productId }),
    matching({ status: includeRemoved ? undefined : 'IN_STOCK' }),
  ];
  if (pins(criteria, ['id', 'serialKey', 'lastResourceId']))
    return { all: [criteria, unindexed(product), unindexed(status)] };
  if (pins(criteria, ['location'])) return { all: [criteria, unindexed(product), status] };
  return {
    all: [criteria, product, pins(criteria, ['batchKey', 'resourceId']) ? unindexed(status) : status],
  };
}

/** Whether the criteria can be met only with listed values of these fields. */
function pins(criteria: Condition, fields: readonly string[]): boolean {
  if ('all' in criteria) return criteria.all.some((part) => pins(part, fields));
  if ('any' in criteria) return criteria.any.every((part) => pins(part, fields));
  if ('not' in criteria || !fields.includes(criteria.field)) return false;
  return (criteria.in ?? [criteria.eq]).every((operand) => typeof operand === 'string');
}
