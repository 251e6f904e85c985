import { type Budget, ok, present, type Result } from '@daybook/kernel';
import { added, type ExactPrice, scaled } from '../exact-price';
import { Fraction } from '../fraction';
import type { Parameters } from '../parameters';
import type { PriceFunction, Units } from './calculator-type';

const STEPS_PER_RUN = 4;

/** Units that follow one rule: the last of them, and the sum of their prices. */
export interface Run {
  readonly last: bigint;
  readonly sum: ExactPrice;
}

export function countOf({ first, last }: Units): Fraction {
  return Fraction.of(last - first + 1n);
}

export function upTo({ first, last }: Units, limit: bigint): Units {
  return { first, last: limit < last ? limit : last };
}

export function sumOver(pricing: PriceFunction, parameters: Parameters, units: Units): Result<ExactPrice> {
  return (
    pricing.sum?.(parameters, units) ?? pricing.price(parameters).map((each) => scaled(each, countOf(units)))
  );
}

/** Adds up run after run. Each uses up a range or a point of the definition, which bounds the loop. */
export function sumOfRuns(
  budget: Budget,
  units: Units,
  firstRunOf: (rest: Units) => Result<Run>,
): Result<ExactPrice> {
  const sums: ExactPrice[] = [];
  for (let { first } = units; first <= units.last;) {
    budget.spend(STEPS_PER_RUN);
    const run = firstRunOf({ first, last: units.last });
    if (!run.ok) return run;
    sums.push(run.value.sum);
    first = run.value.last + 1n;
  }
  return sumByHalves(budget, sums);
}

/** Unlike denominators multiply, and one running total would drag their product through every addition. */
function sumByHalves(budget: Budget, prices: readonly ExactPrice[]): Result<ExactPrice> {
  const half = prices.length >>> 1;
  // The pieces of one run are not those of the sum.
  if (half === 0) return ok({ ...present(prices[0], 'a price'), pieces: undefined });
  return sumByHalves(budget, prices.slice(0, half)).flatMap((left) =>
    sumByHalves(budget, prices.slice(half)).flatMap((right) => {
      budget.spend(left.amount.extraSteps + right.amount.extraSteps);
      return added(left, right);
    }),
  );
}

/**
 * The sum of ⌊(slope × k + offset) / divisor⌋ for k from 0 to count − 1, none of them negative. It counts the
 * lattice points under a line, and swaps the axes as Euclid's algorithm does, so the rounds are logarithmic.
 */
export function sumOfFloors(count: bigint, slope: bigint, offset: bigint, divisor: bigint): bigint {
  const whole = (slope / divisor) * ((count * (count - 1n)) / 2n) + (offset / divisor) * count;
  const height = (slope % divisor) * count + (offset % divisor);
  if (height < divisor) return whole;
  return whole + sumOfFloors(height / divisor, divisor, height % divisor, slope % divisor);
}
