import { defineQuery, ExpiringListParams, Field, is, OptionalField, schema } from '@daybook/contract';
import { HOLD_STATUSES, type HoldStatus } from '../domain/hold';
import { fundsHoldViewSchema } from '../views/hold';

export class GetHoldParams {
  @Field(is.id)
  readonly holdId!: string;
}

export class GetHold extends defineQuery({
  name: 'GetHold',
  summary: 'Show a hold',
  route: 'GET /holds/{holdId}',
  scopes: ['accounting:read'],
  params: GetHoldParams,
  result: fundsHoldViewSchema,
}) {}

export class ListHoldsParams extends ExpiringListParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(is.oneOf(HOLD_STATUSES))
  readonly status?: HoldStatus;
}

export class ListHolds extends defineQuery({
  name: 'ListHolds',
  summary: 'List holds',
  route: 'GET /holds',
  scopes: ['accounting:read'],
  params: ListHoldsParams,
  result: schema.page(fundsHoldViewSchema),
}) {}
