import { type Money, type MoneyJson, ok, refuse, type Result } from '@daybook/kernel';
import { Fraction } from './fraction';

/** A price before its one rounding. */
export interface ExactPrice {
  readonly amount: Fraction;
  readonly currency: string;
  /** Of a price over a period. They stay as they are when the price is converted. */
  readonly pieces?: readonly ExactPiece[];
}

export interface ExactPiece {
  readonly from: number;
  readonly to: number;
  /** Of this piece and all before it. */
  readonly runningSum: Fraction;
}

export function exactly({ amount, currency }: Money | MoneyJson): ExactPrice {
  return { amount: Fraction.of(amount), currency };
}

export function scaled(price: ExactPrice, factor: Fraction): ExactPrice {
  return { ...price, amount: price.amount.times(factor) };
}

export function added(a: ExactPrice, b: ExactPrice): Result<ExactPrice> {
  return a.currency === b.currency
    ? ok({ ...a, amount: a.amount.plus(b.amount) })
    : refuse('CURRENCY_MISMATCH', `Some units are priced in ${a.currency} and others in ${b.currency}.`);
}
