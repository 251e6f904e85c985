import { defineQuery, Field, is, ListParams, OptionalField, schema, type Shown } from '@daybook/contract';
import type { Condition } from '@daybook/kernel';
import { criteriaRule, scannedId } from '../fields';
import { instanceViewSchema } from '../views/instance';

const INCLUDE_REMOVED = 'Adds the instances that have left stock.';

export class GetInstanceParams {
  @Field(is.id)
  readonly instanceId!: string;
}

export class GetInstance extends defineQuery({
  name: 'GetInstance',
  summary: 'Show an instance, in stock or removed',
  route: 'GET /instances/{instanceId}',
  scopes: ['inventory:read'],
  params: GetInstanceParams,
  result: instanceViewSchema,
}) {}

class InstancePageParams extends ListParams {
  @OptionalField(is.id)
  readonly productId?: string;

  @OptionalField(is.boolean, INCLUDE_REMOVED)
  readonly includeRemoved?: boolean;
}

export class ListInstancesParams extends InstancePageParams {
  @OptionalField(scannedId)
  readonly serialNumber?: string;

  @OptionalField(scannedId)
  readonly batchId?: string;

  @OptionalField(is.id)
  readonly resourceId?: string;

  @OptionalField(is.id)
  readonly location?: string;

  @OptionalField(is.date, 'Only those whose `expiryDate` is before this, soonest first.')
  readonly expiresBefore?: string;
}

export class ListInstances extends defineQuery({
  name: 'ListInstances',
  summary: 'List instances',
  route: 'GET /instances',
  scopes: ['inventory:read'],
  params: ListInstancesParams,
  result: schema.page(instanceViewSchema),
}) {}

export class SearchInstancesParams extends InstancePageParams {
  @OptionalField(criteriaRule)
  readonly criteria?: Condition;
}

export class SearchInstances extends defineQuery({
  name: 'SearchInstances',
  summary: 'List the instances that meet criteria',
  route: 'POST /instances/search',
  scopes: ['inventory:read'],
  params: SearchInstancesParams,
  result: schema.page(instanceViewSchema),
}) {}

export class CountInstancesParams {
  @OptionalField(is.id)
  readonly productId?: string;

  @OptionalField(criteriaRule)
  readonly criteria?: Condition;

  @OptionalField(is.boolean, INCLUDE_REMOVED)
  readonly includeRemoved?: boolean;
}

const instanceCountSchema = schema.object('InstanceCount', {
  /** Null without a product, because products differ in their units. */
  quantity: schema.nullable(schema.quantity),
  instances: schema.integer,
});
export type InstanceCount = Shown<typeof instanceCountSchema>;

export class CountInstances extends defineQuery({
  name: 'CountInstances',
  summary: 'Count the instances that meet criteria, and sum their quantity',
  route: 'POST /instances/count',
  scopes: ['inventory:read'],
  params: CountInstancesParams,
  result: instanceCountSchema,
}) {}
