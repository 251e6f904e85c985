import { type Aggregate, Decimal, formatDecimal, present, ZERO } from '@daybook/kernel';
import type { Agreement, Invoice, InvoiceEvent, InvoiceLine, LinePortion, OrderLine, TaxSum } from './events';
import { linesOf, type Order } from './order';
import { totalOf } from './portion';

/** Invoices and credit notes share one sequence. */
export const SEQUENCE = 'book';

/** How many there are. A number is decided in the commit that uses it, like any other state, which is why none is skipped. */
export const InvoiceNumbers: Aggregate<number, InvoiceEvent> = {
  category: 'invoices',
  initial: 0,
  evolve: (issued) => issued + 1,
  snapshot: { version: 1, toRows: (issued) => [issued], fromRows: ([issued]) => issued as number },
};

export type InvoiceFigures = Pick<Invoice, 'lines' | 'taxes' | 'rounding' | 'total'>;

/** Cash rounding goes only with an order that is fulfilled at once, so one invoice has all of it. */
export function invoiceFigures({ terms }: Order, lines: readonly InvoiceLine[]): InvoiceFigures {
  return figures(terms, lines, totalOf(lines).plus(terms.cashRounding?.amount ?? 0));
}

/** Never more than is left of what was charged, and the last one is exactly that. */
export function creditNoteFigures(order: Order, lines: readonly InvoiceLine[]): InvoiceFigures {
  const returned = new Map(lines.map(({ id, quantity }) => [id, quantity]));
  const isLast = linesOf(order).every(({ id, out }) => out.quantity === (returned.get(id) ?? '0'));
  const total = isLast ? new Decimal(order.charged) : Decimal.min(totalOf(lines), order.charged);
  return figures(order.terms, lines, total);
}

/** In order of first use. */
export function taxSumsOf(terms: Agreement, portions: readonly LinePortion[]): TaxSum[] {
  const rates = new Map(terms.taxes.map(({ name, rate }) => [name, rate]));
  const sums = new Map<string, { base: Decimal; amount: Decimal }>();
  for (const [{ taxes }, { net, taxAmounts }] of withLines(terms, portions)) {
    taxes.forEach((name, at) => {
      const { base, amount } = sums.get(name) ?? { base: ZERO, amount: ZERO };
      sums.set(name, { base: base.plus(net), amount: amount.plus(present(taxAmounts[at], 'the tax')) });
    });
  }
  return [...sums].map(([name, { base, amount }]) => ({
    name,
    rate: present(rates.get(name), 'the rate'),
    base: formatDecimal(base),
    amount: formatDecimal(amount),
  }));
}

/** What an invoice credits to each account for the customer's debit. An amount may be negative, and is never zero. */
export function creditsOf(terms: Agreement, { lines, taxes, rounding }: InvoiceFigures): [string, Decimal][] {
  const credits = new Map<string, Decimal>();
  const credit = (accountId: string | undefined, amount: string): void => {
    const id = present(accountId, 'the account');
    credits.set(id, (credits.get(id) ?? ZERO).plus(amount));
  };
  const taxAccountIds = new Map(terms.taxes.map(({ name, accountId }) => [name, accountId]));
  for (const [line, { net }] of withLines(terms, lines))
    credit(line.salesAccountId ?? terms.salesAccountId, net);
  for (const { name, amount } of taxes) credit(taxAccountIds.get(name), amount);
  if (rounding !== '0') credit(terms.cashRounding?.accountId, rounding);
  return [...credits].filter(([, amount]) => !amount.isZero());
}

/** Every account that the order's invoices may post to, but for those of its taxes. */
export function accountIdsOf({
  customerAccountId,
  salesAccountId,
  lines,
  cashRounding,
}: Agreement): string[] {
  const ids = [
    customerAccountId,
    salesAccountId,
    cashRounding?.accountId,
    ...lines.map((line) => line.salesAccountId),
  ];
  return [...new Set(ids.flatMap((id) => id ?? []))];
}

function figures(terms: Agreement, lines: readonly InvoiceLine[], total: Decimal): InvoiceFigures {
  const rounding = formatDecimal(total.minus(totalOf(lines)));
  return { lines, taxes: taxSumsOf(terms, lines), rounding, total: formatDecimal(total) };
}

function withLines({ lines }: Agreement, portions: readonly LinePortion[]): [OrderLine, LinePortion][] {
  const byId = new Map(lines.map((line) => [line.id, line]));
  return portions.map((portion) => [present(byId.get(portion.id), 'the line'), portion]);
}
