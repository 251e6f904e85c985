import { defineQuery, Field, is, OptionalField, PageParams, schema } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { entryIdRule } from '../fields';
import { entryViewSchema } from '../views/entry';

export class GetEntryParams {
  @Field(entryIdRule)
  readonly entryId!: string;
}

export class GetEntry extends defineQuery({
  name: 'GetEntry',
  summary: 'Show an entry',
  route: 'GET /entries/{entryId}',
  scopes: ['accounting:read'],
  params: GetEntryParams,
  result: entryViewSchema,
}) {}

export class ListEntriesParams extends PageParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(entryIdRule, 'Only the entries that settle this one.')
  readonly appliedTo?: string;

  @OptionalField(is.instant, 'Only entries that apply at this instant or later.')
  readonly from?: Instant;

  @OptionalField(is.instant, 'Only entries that apply before this instant.')
  readonly to?: Instant;

  @OptionalField(is.boolean)
  readonly newestFirst?: boolean;
}

export class ListEntries extends defineQuery({
  name: 'ListEntries',
  summary: 'List entries in the order of posting',
  route: 'GET /entries',
  scopes: ['accounting:read'],
  params: ListEntriesParams,
  result: schema.page(entryViewSchema),
}) {}
