// From what lines cost to what an order comes to. Previewing and placing share it.
import {
  type Budget,
  Decimal,
  FRACTION_DIGITS,
  Money,
  postableDigits,
  present,
  sumOf,
  ZERO,
} from '@daybook/kernel';
import type { TaxRounding } from './events';

const STEPS_PER_SHARE = 6;
const DIGITS_PER_STEP = 20;

export interface PricedLine {
  readonly id: string;
  /** In whole minor units, and not negative. */
  readonly amount: Decimal;
  readonly taxes: readonly { readonly name: string; readonly rate: string }[];
}

/** Has an amount or a percent. */
export interface Discount {
  readonly amount?: Money;
  readonly percent?: Decimal;
  /** All by default. */
  readonly lines?: readonly string[];
}

export interface Basket {
  readonly currency: string;
  readonly lines: readonly PricedLine[];
  readonly discounts: readonly Discount[];
  readonly pricesIncludeTax: boolean;
  readonly taxRounding: TaxRounding;
  readonly cashStep?: Decimal;
}

export interface Totals {
  readonly lines: readonly { discount: Decimal; net: Decimal; taxAmounts: Decimal[] }[];
  /** What each discount took off. */
  readonly discounts: readonly Decimal[];
  readonly rounding: Decimal;
  readonly total: Decimal;
}

interface Row {
  readonly line: PricedLine;
  /** What the discounts have left of its amount. */
  left: Decimal;
  readonly taxAmounts: Decimal[];
}

/** One tax on one row, exactly: `over` ÷ `under` minor units. */
interface Levy {
  readonly row: Row;
  readonly index: number;
  readonly over: bigint;
  readonly under: bigint;
}

export function totalsOf(basket: Basket, budget: Budget): Totals {
  const { currency, pricesIncludeTax, taxRounding, cashStep } = basket;
  const rows = basket.lines.map((line): Row => ({ line, left: line.amount, taxAmounts: [] }));
  const discounts = basket.discounts.map((discount) => takeOff(discount, rows, currency, budget));
  for (const levies of leviesByTax(rows, basket))
    for (const together of taxRounding === 'LINE' ? levies.map((levy) => [levy]) : [levies])
      charge(together, currency, budget);

  const lines = rows.map(({ line, left, taxAmounts }) => ({
    discount: line.amount.minus(left),
    net: pricesIncludeTax ? left.minus(sumOf(taxAmounts)) : left,
    taxAmounts,
  }));
  const exact = sumOf(lines.flatMap(({ net, taxAmounts }) => [net, ...taxAmounts]));
  const total = cashStep ? exact.toNearest(cashStep) : exact;
  return { lines, discounts, rounding: total.minus(exact), total };
}

function takeOff(
  { amount, percent = ZERO, lines }: Discount,
  all: Row[],
  currency: string,
  budget: Budget,
): Decimal {
  const named = lines && new Set(lines);
  const rows = named ? all.filter(({ line }) => named.has(line.id)) : all;
  budget.spend(rows.length * STEPS_PER_SHARE);
  const weights = rows.map(({ left }) => left);
  const sum = sumOf(weights);
  const off = new Money(
    amount ? Decimal.min(amount.amount, sum) : sum.times(percent).dividedBy(100),
    currency,
  ).rounded();
  off.spread(weights).forEach((share, at) => {
    const row = present(rows[at], 'the row');
    row.left = row.left.minus(share.amount);
  });
  return off.amount;
}

function leviesByTax(rows: readonly Row[], { currency, pricesIncludeTax }: Basket): Iterable<Levy[]> {
  const byName = new Map<string, Levy[]>();
  for (const row of rows) {
    const { taxes } = row.line;
    const included = pricesIncludeTax ? sumOf(taxes.map(({ rate }) => rate)) : ZERO;
    const under = scaled(included.plus(100), FRACTION_DIGITS);
    const units = scaled(row.left, postableDigits(currency));
    taxes.forEach(({ name, rate }, index) => {
      const levies = byName.get(name) ?? [];
      levies.push({ row, index, over: units * scaled(new Decimal(rate), FRACTION_DIGITS), under });
      byName.set(name, levies);
    });
  }
  return byName.values();
}

/** Rounds their sum once, and spreads it. In integers, since thirds that add up to half a cent must round up. */
function charge(levies: readonly Levy[], currency: string, budget: Budget): void {
  const common = [...new Set(levies.map(({ under }) => under))].reduce((product, under) => product * under);
  budget.spend(levies.length * (STEPS_PER_SHARE + Math.ceil(String(common).length / DIGITS_PER_STEP)));
  const weights = levies.map(({ over, under }) => over * (common / under));
  const units = (2n * weights.reduce((sum, weight) => sum + weight) + common) / (2n * common);
  const tax = new Money(new Decimal(`${units}e-${postableDigits(currency)}`), currency);
  (levies.length === 1 ? [tax] : tax.spread(weights.map(String))).forEach((share, at) => {
    const { row, index } = present(levies[at], 'the levy');
    row.taxAmounts[index] = share.amount;
  });
}

function scaled(value: Decimal, places: number): bigint {
  return BigInt(value.toFixed(places).replace('.', ''));
}
