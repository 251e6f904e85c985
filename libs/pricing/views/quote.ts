import { schema, type Shown } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import { Quote } from '../domain/quote';
import { breakdownSchema } from './component';

const { text, instant, money, nullable } = schema;

export const quoteViewSchema = schema.object('QuoteView', {
  id: text,
  component: text,
  parameters: schema.jsonObject,
  at: instant,
  createdAt: instant,
  expiresAt: nullable(instant),
  total: nullable(money),
  breakdown: breakdownSchema,
  metadata: schema.jsonObject,
  transactionId: nullable(text),
});
export type QuoteView = Shown<typeof quoteViewSchema>;

export function quoteView({ terms, transactionId }: Quote, createdAt: Instant): QuoteView {
  const { quoteId: id, component, parameters, at, expiresAt, breakdown, metadata } = terms;
  const total = breakdown.amount;
  return { id, component, parameters, at, createdAt, expiresAt, total, breakdown, metadata, transactionId };
}
