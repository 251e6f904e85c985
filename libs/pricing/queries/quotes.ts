import { defineQuery, Field, is, MetadataListParams, OptionalField, schema } from '@daybook/contract';
import { quoteViewSchema } from '../views/quote';

export class GetQuoteParams {
  @Field(is.id)
  readonly quoteId!: string;
}

export class GetQuote extends defineQuery({
  name: 'GetQuote',
  summary: 'Show a quote',
  route: 'GET /quotes/{quoteId}',
  scopes: ['pricing:read'],
  params: GetQuoteParams,
  result: quoteViewSchema,
}) {}

export class ListQuotesParams extends MetadataListParams {
  @OptionalField(is.id)
  readonly component?: string;
}

export class ListQuotes extends defineQuery({
  name: 'ListQuotes',
  summary: 'List quotes in the order of creation',
  route: 'GET /quotes',
  scopes: ['pricing:read'],
  params: ListQuotesParams,
  result: schema.page(quoteViewSchema),
}) {}
