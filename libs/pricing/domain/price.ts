// A calculator's answers: the quantity is brought into its unit, and the price is rounded once.
import {
  accumulate,
  type Budget,
  FRACTION_DIGITS,
  type Instant,
  instantAt,
  type JsonObject,
  Money,
  ok,
  postableDigits,
  refuse,
  type Result,
  ZERO,
} from '@daybook/kernel';
import type { Calculator } from './calculator';
import { exactPrice } from './conversion';
import type { ExactPrice } from './exact-price';
import type { Interpretation } from './interpretation';
import { Parameters } from './parameters';
import { inUnit } from './units';

const STEPS_PER_PRICE = 8;

export interface PricePiece<Amount = Money> {
  readonly from: Instant;
  readonly to: Instant;
  readonly amount: Amount;
}

export interface ItemisedPrice {
  readonly price: Money;
  /** Only of a price over a period. */
  readonly pieces?: readonly PricePiece[];
}

export interface SimulatedPoint<Price = Money> {
  readonly parameters: JsonObject;
  readonly price: Price;
}

export function calculate(
  calculator: Calculator,
  parameters: Parameters,
  wanted: Interpretation,
): Result<Money> {
  return unrounded(calculator, parameters, wanted).map((price) => rounded(price, wanted));
}

export function itemise(
  calculator: Calculator,
  parameters: Parameters,
  wanted: Interpretation,
): Result<ItemisedPrice> {
  return unrounded(calculator, parameters, wanted).map((exact) => ({
    price: rounded(exact, wanted),
    ...(exact.pieces && { pieces: roundedPieces(exact) }),
  }));
}

export function simulate(
  calculator: Calculator,
  points: readonly JsonObject[],
  wanted: Interpretation,
  budget: Budget,
): Result<SimulatedPoint[]> {
  const shared = Parameters.of({}, budget);
  return accumulate(points, (parameters, index) => {
    const price = calculate(calculator, shared.with(parameters), wanted);
    return price.ok
      ? ok({ parameters, price: price.value })
      : refuse(price.error.code, `At points[${index}]: ${price.error.detail}`);
  });
}

function unrounded(
  { pricing, unit }: Calculator,
  given: Parameters,
  wanted: Interpretation,
): Result<ExactPrice> {
  given.budget.spend(STEPS_PER_PRICE);
  return inUnit(unit, given).flatMap((parameters) => exactPrice(pricing, parameters, wanted));
}

function rounded({ amount, currency }: ExactPrice, wanted: Interpretation): Money {
  return new Money(amount.rounded(wanted === 'TOTAL' ? postableDigits(currency) : FRACTION_DIGITS), currency);
}

/** Each is a step of the rounded running sum, so that they add up to the rounded sum. */
function roundedPieces({ pieces = [], currency }: ExactPrice): PricePiece[] {
  let before = ZERO;
  return pieces.map(({ from, to, runningSum }) => {
    const sum = runningSum.rounded(postableDigits(currency));
    const amount = new Money(sum.minus(before), currency);
    before = sum;
    return { from: instantAt(from), to: instantAt(to), amount };
  });
}
