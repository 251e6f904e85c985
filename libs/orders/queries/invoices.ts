import { defineQuery, Field, is, ListParams, OptionalField, schema, type Wanted } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { INVOICE_TYPES, type InvoiceType, invoiceViewSchema } from '../views/invoice';

export class GetInvoiceParams {
  @Field(is.integer(0))
  readonly number!: number;
}

export class GetInvoice extends defineQuery({
  name: 'GetInvoice',
  summary: 'Show an invoice or a credit note',
  route: 'GET /invoices/{number}',
  scopes: ['accounting:read'],
  params: GetInvoiceParams,
  result: invoiceViewSchema,
}) {}

export class ListInvoicesParams extends ListParams {
  @OptionalField(is.id)
  readonly orderId?: string;

  @OptionalField(is.id)
  readonly customerAccountId?: string;

  @OptionalField(is.oneOf(INVOICE_TYPES))
  readonly type?: InvoiceType;

  @OptionalField(is.currency)
  readonly currency?: string;

  @OptionalField(is.wanted, 'Only those with each of these taxes, at this rate as an invoice writes it.')
  readonly taxes?: Wanted;

  @OptionalField(is.instant, 'Only those that apply at this instant or later.')
  readonly from?: Instant;

  @OptionalField(is.instant, 'Only those that apply before this instant.')
  readonly to?: Instant;
}

export class ListInvoices extends defineQuery({
  name: 'ListInvoices',
  summary: 'List invoices and credit notes by number',
  route: 'GET /invoices',
  scopes: ['accounting:read'],
  params: ListInvoicesParams,
  result: schema.page(invoiceViewSchema),
}) {}
