import { schema, type Shown } from '@daybook/contract';
import { moneyJson } from '@daybook/kernel';
import type { InvoiceEvent } from '../domain/events';
import { figures, figuresOf, taxSumSchema, taxSumView } from './figures';

const { text, decimal, money, nullable, list } = schema;

export const INVOICE_TYPES = ['INVOICE', 'CREDIT_NOTE'] as const;
export type InvoiceType = (typeof INVOICE_TYPES)[number];

/** Amounts are positive on a credit note too. */
export const invoiceViewSchema = schema.object('InvoiceView', {
  number: schema.integer,
  type: schema.oneOf(INVOICE_TYPES),
  orderId: text,
  currency: text,
  customerAccountId: text,
  /** Null if there was nothing to post. */
  transactionId: nullable(text),
  appliesAt: schema.instant,
  lines: list(
    schema.object('InvoiceLineView', {
      id: text,
      quantity: decimal,
      ...figures,
      /** Of the goods that moved. Null without costing. */
      cost: nullable(money),
    }),
  ),
  taxes: list(taxSumSchema),
  rounding: money,
  ...figures,
});
export type InvoiceView = Shown<typeof invoiceViewSchema>;

export function invoiceTypeOf({ type }: InvoiceEvent): InvoiceType {
  return type === 'InvoiceIssued' ? 'INVOICE' : 'CREDIT_NOTE';
}

export function invoiceView(event: InvoiceEvent): InvoiceView {
  const { number, orderId, currency, customerAccountId, transactionId, appliesAt, lines, taxes, rounding } =
    event.data;
  return {
    number,
    type: invoiceTypeOf(event),
    orderId,
    currency,
    customerAccountId,
    transactionId,
    appliesAt,
    lines: lines.map((line) => ({
      id: line.id,
      quantity: line.quantity,
      ...figuresOf([line], currency),
      cost: line.cost ?? null,
    })),
    taxes: taxes.map((sum) => taxSumView(sum, currency)),
    rounding: moneyJson(rounding, currency),
    ...figuresOf(lines, currency, rounding),
  };
}
