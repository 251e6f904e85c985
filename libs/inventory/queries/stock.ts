import { defineQuery, Field, is, ListParams, OptionalField, PageParams, schema } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import {
  layerViewSchema,
  locationViewSchema,
  movementViewSchema,
  stockLevelViewSchema,
  stockReportSchema,
} from '../views/movement';

export class ListLocations extends defineQuery({
  name: 'ListLocations',
  summary: 'List locations',
  route: 'GET /locations',
  scopes: ['inventory:read'],
  params: ListParams,
  result: schema.page(locationViewSchema),
}) {}

export class ListStockLevelsParams extends ListParams {
  @OptionalField(is.id)
  readonly productId?: string;

  @OptionalField(is.id)
  readonly location?: string;
}

export class ListStockLevels extends defineQuery({
  name: 'ListStockLevels',
  summary: 'List how much of each product is at each location',
  route: 'GET /stock-levels',
  scopes: ['inventory:read'],
  params: ListStockLevelsParams,
  result: schema.page(stockLevelViewSchema),
}) {}

export class ListMovementsParams extends ListStockLevelsParams {
  @OptionalField(is.instant, 'By `appliesAt`.')
  readonly from?: Instant;

  @OptionalField(is.instant, 'Exclusive.')
  readonly to?: Instant;
}

export class ListMovements extends defineQuery({
  name: 'ListMovements',
  summary: 'List what has come, left, moved and been revalued, in the order of recording',
  route: 'GET /movements',
  scopes: ['inventory:read'],
  params: ListMovementsParams,
  result: schema.page(movementViewSchema),
}) {}

export class ListLayersParams extends PageParams {
  @Field(is.id)
  readonly productId!: string;
}

export class ListLayers extends defineQuery({
  name: 'ListLayers',
  summary: "List the layers that a product's value lies in, the oldest first",
  route: 'GET /inventory/{productId}/layers',
  scopes: ['inventory:read'],
  params: ListLayersParams,
  result: schema.page(layerViewSchema),
}) {}

export class GetStockReportParams extends ListParams {
  @OptionalField(is.id, 'Only this product, and the total of its stock account.')
  readonly productId?: string;

  @OptionalField(is.instant, 'Sums the movements that apply before it. All of them by default.')
  readonly to?: Instant;
}

export class GetStockReport extends defineQuery({
  name: 'GetStockReport',
  summary: 'Show the quantity and value of each product as of a date',
  route: 'GET /reports/stock',
  scopes: ['inventory:read'],
  params: GetStockReportParams,
  result: stockReportSchema,
}) {}
