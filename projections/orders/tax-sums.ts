import { DAY_MS, Decimal, epochMsOf, formatDecimal, type Instant, instantAt, sumOf } from '@daybook/kernel';
import type { TaxSum } from '@daybook/orders';
import type { FirstUse, InvoiceDocument } from './collections';

export interface TaxRow extends TaxSum {
  readonly firstUse: FirstUse;
}

/** What an invoice adds to a tax report. */
export function taxRowsOf({ type, number, taxes }: InvoiceDocument): TaxRow[] {
  const signed = (amount: string): string =>
    type === 'INVOICE' ? amount : formatDecimal(new Decimal(amount).negated());
  return taxes.map((sum, index) => ({
    ...sum,
    base: signed(sum.base),
    amount: signed(sum.amount),
    firstUse: [number, index],
  }));
}

export function keyOf({ name, rate }: TaxSum): string {
  return `${rate} ${name}`;
}

export function byFirstUse({ firstUse: a }: TaxRow, { firstUse: b }: TaxRow): number {
  return a[0] - b[0] || a[1] - b[1];
}

export function added(row: TaxRow, to: TaxRow | undefined): TaxRow {
  if (!to) return row;
  const { name, rate, firstUse } = byFirstUse(row, to) < 0 ? row : to;
  const sum = (figure: 'base' | 'amount'): string => formatDecimal(sumOf([row[figure], to[figure]]));
  return { name, rate, base: sum('base'), amount: sum('amount'), firstUse };
}

export function midnightOf(instant: Instant, round: (days: number) => number = Math.floor): Instant {
  return instantAt(round(epochMsOf(instant) / DAY_MS) * DAY_MS);
}
