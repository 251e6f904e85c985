import {
  defineQuery,
  Field,
  is,
  MetadataListParams,
  OptionalField,
  schema,
  type Shown,
  type Wanted,
} from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { entryIdRule, FROM, TO, WITH_METADATA } from '../fields';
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

export class ListEntriesParams extends MetadataListParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(entryIdRule, 'Only the entries that settle this one.')
  readonly appliedTo?: string;

  @OptionalField(is.instant, FROM)
  readonly from?: Instant;

  @OptionalField(is.instant, TO)
  readonly to?: Instant;
}

export class ListEntries extends defineQuery({
  name: 'ListEntries',
  summary: 'List entries in the order of posting',
  route: 'GET /entries',
  scopes: ['accounting:read'],
  params: ListEntriesParams,
  result: schema.page(entryViewSchema),
}) {}

export class GetEntryTotalsParams {
  @OptionalField(is.id)
  readonly accountId?: string;

  @OptionalField(is.wanted, WITH_METADATA)
  readonly metadata?: Wanted;

  @OptionalField(is.instant, FROM)
  readonly from?: Instant;

  @OptionalField(is.instant, TO)
  readonly to?: Instant;
}

const { text, money, list, shape } = schema;

const entryTotalsViewSchema = schema.object('EntryTotalsView', {
  /** One for each currency that has such entries. `debits` and `credits` are unsigned. */
  items: list(shape({ currency: text, debits: money, credits: money, balance: money })),
});
export type EntryTotalsView = Shown<typeof entryTotalsViewSchema>;

export class GetEntryTotals extends defineQuery({
  name: 'GetEntryTotals',
  summary: 'Sum the entries of an account, a project or a period',
  route: 'GET /entries/totals',
  scopes: ['accounting:read'],
  params: GetEntryTotalsParams,
  result: entryTotalsViewSchema,
}) {}
