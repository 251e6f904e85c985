import { defineQuery, Field, is, ListParams, OptionalField, schema } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { taxReportSchema, taxVersionViewSchema, taxViewSchema } from '../views/tax';

export class GetTaxParams {
  @Field(is.id)
  readonly name!: string;
}

export class GetTax extends defineQuery({
  name: 'GetTax',
  summary: 'Show a tax with its versions',
  route: 'GET /taxes/{name}',
  scopes: ['accounting:read'],
  params: GetTaxParams,
  result: taxViewSchema,
}) {}

export class ListTaxes extends defineQuery({
  name: 'ListTaxes',
  summary: 'List taxes in the order of their first definition',
  route: 'GET /taxes',
  scopes: ['accounting:read'],
  params: ListParams,
  result: schema.page(taxViewSchema),
}) {}

export class ListTaxVersionsParams extends ListParams {
  @Field(is.id)
  readonly name!: string;
}

export class ListTaxVersions extends defineQuery({
  name: 'ListTaxVersions',
  summary: 'List every version of a tax',
  route: 'GET /taxes/{name}/versions',
  scopes: ['accounting:read'],
  params: ListTaxVersionsParams,
  result: schema.page(taxVersionViewSchema),
}) {}

export class GetTaxReportParams {
  @Field(is.currency)
  readonly currency!: string;

  @OptionalField(is.instant, 'Only invoices and credit notes that apply at this instant or later.')
  readonly from?: Instant;

  @OptionalField(is.instant, 'Only those that apply before this instant.')
  readonly to?: Instant;
}

export class GetTaxReport extends defineQuery({
  name: 'GetTaxReport',
  summary: 'Sum invoices less credit notes, for each tax and rate',
  route: 'GET /reports/taxes',
  scopes: ['accounting:read'],
  params: GetTaxReportParams,
  result: taxReportSchema,
}) {}
