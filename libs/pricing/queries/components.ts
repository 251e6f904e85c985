import { defineQuery, Field, is, ListParams, OptionalField, schema } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import type { ApplicabilityView } from '../domain/breakdown';
import type { Interpretation } from '../domain/events';
import { interpretationRule, PricedAtParams, STRICT } from '../fields/parameters';
import { breakdownSchema, componentVersionViewSchema, componentViewSchema } from '../views/component';

export class GetComponentParams {
  @Field(is.id)
  readonly name!: string;

  @OptionalField(is.instant, 'The instant of `versionInForce` and `parameters`. Now by default.')
  readonly at?: Instant;
}

export class GetComponent extends defineQuery({
  name: 'GetComponent',
  summary: 'Show a component with its versions',
  route: 'GET /components/{name}',
  scopes: ['pricing:read'],
  params: GetComponentParams,
  result: componentViewSchema,
}) {}

export class ListComponents extends defineQuery({
  name: 'ListComponents',
  summary: 'List components in the order of their first definition',
  route: 'GET /components',
  scopes: ['pricing:read'],
  params: ListParams,
  result: schema.page(componentViewSchema),
}) {}

export class ListComponentVersionsParams extends ListParams {
  @Field(is.id)
  readonly name!: string;
}

export class ListComponentVersions extends defineQuery({
  name: 'ListComponentVersions',
  summary: 'List every version of a component',
  route: 'GET /components/{name}/versions',
  scopes: ['pricing:read'],
  params: ListComponentVersionsParams,
  result: schema.page(componentVersionViewSchema),
}) {}

export class CheckApplicabilityParams extends PricedAtParams {
  @Field(is.id)
  readonly name!: string;
}

export class CheckApplicability extends defineQuery({
  name: 'CheckApplicability',
  summary: 'Tell whether a component applies, without pricing it',
  route: 'POST /components/{name}/applicability',
  scopes: ['pricing:read'],
  params: CheckApplicabilityParams,
  result: schema.of<ApplicabilityView>('ApplicabilityView', {
    version: schema.integer,
    applicable: schema.boolean,
  }),
}) {}

export class CalculateBreakdownParams extends CheckApplicabilityParams {
  @OptionalField(interpretationRule, '`TOTAL` by default.')
  readonly interpretation?: Interpretation;

  @OptionalField(is.boolean, STRICT)
  readonly strict?: boolean;
}

export class CalculateBreakdown extends defineQuery({
  name: 'CalculateBreakdown',
  summary: "Work out a component's price, line by line",
  route: 'POST /components/{name}/calculate',
  scopes: ['pricing:read'],
  params: CalculateBreakdownParams,
  result: breakdownSchema,
}) {}
