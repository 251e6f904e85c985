import { defineQuery, Field, is, OptionalField, PageParams, schema, type Wanted } from '@daybook/contract';
import type { FieldError, Instant } from '@daybook/kernel';
import type { Vacancy } from '../domain/bookings/availability';
import { SlotInput } from '../fields';
import { holdViewSchema } from '../views/lock';

export class PeriodParams extends PageParams {
  @Field(is.id)
  readonly productId!: string;

  @Field(is.instant)
  readonly from!: Instant;

  @Field(is.instant, 'Exclusive.')
  readonly to!: Instant;

  static check(period: PeriodParams): FieldError[] {
    return SlotInput.check(period);
  }
}

export class GetAvailabilityParams extends PeriodParams {
  @OptionalField(is.id)
  readonly location?: string;

  @OptionalField(is.wanted, 'Only those with each of these features.')
  readonly features?: Wanted;

  @OptionalField(is.id, 'Answers as though this lock were released.')
  readonly ignoreLockId?: string;
}

export class GetAvailability extends defineQuery({
  name: 'GetAvailability',
  summary: 'List the instances that are free for a whole period',
  route: 'GET /inventory/{productId}/availability',
  scopes: ['inventory:read'],
  params: GetAvailabilityParams,
  result: schema.page(
    schema.of<Vacancy>('Vacancy', {
      instanceId: schema.text,
      resourceId: schema.text,
      free: schema.decimal,
      features: schema.map(schema.scalar),
    }),
  ),
}) {}

export class ListBookingsParams extends PeriodParams {
  @OptionalField(is.id)
  readonly instanceId?: string;

  @OptionalField(is.boolean, 'The latest start first.')
  readonly newestFirst?: boolean;
}

export class ListBookings extends defineQuery({
  name: 'ListBookings',
  summary: 'List the booked slots that overlap a period, by their start',
  route: 'GET /inventory/{productId}/bookings',
  scopes: ['inventory:read'],
  params: ListBookingsParams,
  result: schema.page(holdViewSchema),
}) {}
