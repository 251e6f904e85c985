import Decimal from 'decimal.js';

/** For arithmetic on amounts: wide enough that their sums are never rounded. */
export const Exact = Decimal.clone({ precision: 120 });
export type Exact = Decimal;

export const placesOf = (decimal: string): number => decimal.split('.')[1]?.length ?? 0;

/** With as many places as the longest of them has, so that money keeps those of its currency. */
export function sumOf(decimals: readonly string[]): string {
  const sum = decimals.reduce((total, decimal) => total.plus(decimal), new Exact(0));
  return sum.toFixed(decimals.reduce((most, decimal) => Math.max(most, placesOf(decimal)), 0));
}

export const negated = (decimal: string): string => new Exact(decimal).negated().toFixed(placesOf(decimal));
export const differenceOf = (from: string, taken: string): string => sumOf([from, negated(taken)]);
