// The figures that orders, invoices and their lines share.
import { schema, type Shown } from '@daybook/contract';
import { type Decimal, formatDecimal, type MoneyJson, moneyJson } from '@daybook/kernel';
import type { Portion, TaxSum } from '../domain/events';
import { netOf, taxOf } from '../domain/portion';

const { text, decimal, money } = schema;

export const figures = { net: money, tax: money, total: money };

export const taxSumSchema = schema.object('TaxSum', {
  name: text,
  /** In percent. */
  rate: decimal,
  /** The net of the lines that carry the tax. */
  base: money,
  amount: money,
});
export type TaxSumView = Shown<typeof taxSumSchema>;

export function figuresOf(
  portions: readonly Portion[],
  currency: string,
  rounding = '0',
): Record<keyof typeof figures, MoneyJson> {
  const shown = (amount: Decimal): MoneyJson => moneyJson(formatDecimal(amount), currency);
  const [net, tax] = [netOf(portions), taxOf(portions)];
  return { net: shown(net), tax: shown(tax), total: shown(net.plus(tax).plus(rounding)) };
}

export function taxSumView({ name, rate, base, amount }: TaxSum, currency: string): TaxSumView {
  return { name, rate, base: moneyJson(base, currency), amount: moneyJson(amount, currency) };
}
