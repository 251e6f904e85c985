import { schema, type Shown } from '@daybook/contract';
import { Decimal, formatDecimal, moneyJson, sumOf } from '@daybook/kernel';
import { breakdownSchema } from '@daybook/pricing';
import type { Agreement, OrderLine } from '../domain/events';
import { taxSumsOf } from '../domain/invoice';
import { linesOf, type Order, ORDER_STATUSES, statusOf } from '../domain/order';
import { figures, figuresOf, taxSumSchema, taxSumView } from './figures';

const { text, decimal, money, instant, nullable, list } = schema;

const agreedLine = {
  id: text,
  productId: nullable(text),
  description: nullable(text),
  unit: nullable(text),
  quantity: decimal,
  /** Before discounts. */
  amount: money,
  discount: money,
  ...figures,
  breakdown: nullable(breakdownSchema),
};

const agreed = {
  currency: text,
  customerAccountId: text,
  pricesIncludeTax: schema.boolean,
  /** In order of first use. */
  taxes: list(taxSumSchema),
  /** What each took off. */
  discounts: list(schema.shape({ name: text, amount: money })),
  discount: money,
  rounding: money,
  ...figures,
};

export const orderPreviewSchema = schema.object('OrderPreview', {
  ...agreed,
  lines: list(schema.object('OrderLinePreview', agreedLine)),
});
export type OrderPreview = Shown<typeof orderPreviewSchema>;

export const orderViewSchema = schema.object('OrderView', {
  id: text,
  status: schema.oneOf(ORDER_STATUSES),
  createdAt: instant,
  expiresAt: nullable(instant),
  holdId: nullable(text),
  ...agreed,
  lines: list(
    schema.object('OrderLineView', {
      ...agreedLine,
      lockId: nullable(text),
      open: decimal,
      /** Part of `open`. */
      waitingFor: decimal,
      fulfilled: decimal,
      /** Part of `fulfilled`. */
      returned: decimal,
      cancelled: decimal,
    }),
  ),
  /** The numbers of its latest 1,000 invoices and credit notes. */
  invoices: list(schema.integer),
  metadata: schema.jsonObject,
});
export type OrderView = Shown<typeof orderViewSchema>;

export function orderPreview(agreement: Agreement): OrderPreview {
  return {
    ...agreedView(agreement),
    lines: agreement.lines.map((line) => agreedLineView(line, agreement.currency)),
  };
}

/** `waiting` gives what each lock waits for, by its id. */
export function orderView(order: Order, waiting: ReadonlyMap<string | undefined, string>): OrderView {
  const { terms, placedAt, expiresAt, invoices } = order;
  const lines = linesOf(order).map((line) => {
    const { lockId, quantity, open, fulfilled, out } = line;
    return {
      ...agreedLineView(line, terms.currency),
      lockId: lockId ?? null,
      open: open.quantity,
      waitingFor: waiting.get(lockId) ?? '0',
      fulfilled,
      returned: formatDecimal(new Decimal(fulfilled).minus(out.quantity)),
      cancelled: formatDecimal(new Decimal(quantity).minus(open.quantity).minus(fulfilled)),
    };
  });
  const { orderId: id, holdId, metadata = {} } = terms;
  return {
    id,
    status: statusOf(order),
    createdAt: placedAt,
    expiresAt,
    holdId,
    ...agreedView(terms),
    lines,
    invoices,
    metadata,
  };
}

function agreedView(agreement: Agreement): Omit<OrderPreview, 'lines'> {
  const { currency, customerAccountId, pricesIncludeTax, lines, discounts, cashRounding } = agreement;
  return {
    currency,
    customerAccountId,
    pricesIncludeTax,
    taxes: taxSumsOf(agreement, lines).map((sum) => taxSumView(sum, currency)),
    discounts: discounts.map(({ name, amount }) => ({ name, amount: moneyJson(amount, currency) })),
    discount: moneyJson(formatDecimal(sumOf(discounts.map(({ amount }) => amount))), currency),
    rounding: moneyJson(cashRounding?.amount ?? '0', currency),
    ...figuresOf(lines, currency, cashRounding?.amount),
  };
}

function agreedLineView(line: OrderLine, currency: string): OrderPreview['lines'][number] {
  const { id, productId = null, description = null, unit = null, quantity, breakdown = null } = line;
  const [amount, discount] = [moneyJson(line.amount, currency), moneyJson(line.discount, currency)];
  return {
    id,
    productId,
    description,
    unit,
    quantity,
    amount,
    discount,
    ...figuresOf([line], currency),
    breakdown,
  };
}
