import { defineQuery, ExpiringListParams, is, OptionalField, schema } from '@daybook/contract';
import { ORDER_STATUSES, type OrderStatus } from '../domain/order';
import { OrderInput } from '../fields/order';
import { OrderBody } from '../fields/parts';
import { orderPreviewSchema, orderViewSchema } from '../views/order';

export class PreviewOrder extends defineQuery({
  name: 'PreviewOrder',
  summary: 'Work out what an order would come to, without holding anything',
  route: 'POST /orders/preview',
  scopes: ['accounting:read'],
  params: OrderInput,
  result: orderPreviewSchema,
}) {}

export class GetOrder extends defineQuery({
  name: 'GetOrder',
  summary: 'Show an order',
  route: 'GET /orders/{orderId}',
  scopes: ['accounting:read'],
  params: OrderBody,
  result: orderViewSchema,
}) {}

export class ListOrdersParams extends ExpiringListParams {
  @OptionalField(is.oneOf(ORDER_STATUSES))
  readonly status?: OrderStatus;

  @OptionalField(is.id)
  readonly customerAccountId?: string;
}

export class ListOrders extends defineQuery({
  name: 'ListOrders',
  summary: 'List orders in the order of placing',
  route: 'GET /orders',
  scopes: ['accounting:read'],
  params: ListOrdersParams,
  result: schema.page(orderViewSchema),
}) {}
