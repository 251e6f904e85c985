import { Decimal, ok, present, type Result } from '@daybook/kernel';
import { Fraction } from '../fraction';
import { QUANTITY_PARAMETER } from '../parameter-info';
import { type Parameters, QUANTITY } from '../parameters';
import { lastWhere } from '../search';
import {
  checkOneCurrency,
  defineCalculatorType,
  invalidCalculator,
  outOfRange,
  shown,
} from './calculator-type';
import { interpolated, type Point } from './line';
import { countOf, sumOfRuns, upTo } from './sums';

const TWO = Fraction.of(2n);

/** A stretch over which the price is linear. Without a right end, it is a single point. */
interface Stretch {
  readonly left: Point;
  readonly right: Point | undefined;
}

export const discretePoints = defineCalculatorType({
  fields: {
    points: { kind: 'points', about: 'the price at each quantity' },
    interpolate: { kind: 'boolean', about: 'whether to price linearly between points', fallback: false },
  },

  build({ points, interpolate }) {
    const sorted = points.toSorted((a, b) => new Decimal(a.quantity).comparedTo(b.quantity));
    const repeated = sorted.find(({ quantity }, index) => quantity === sorted[index - 1]?.quantity);
    if (repeated) return invalidCalculator(`The quantity ${repeated.quantity} has more than one point.`);
    const { currency } = present(points[0], 'a point').price;
    const line = sorted.map(({ quantity, price }) => ({
      x: Fraction.of(quantity),
      y: Fraction.of(price.amount),
    }));

    const stretchAt = (parameters: Parameters, quantity: Fraction): Result<Stretch> => {
      const index = lastWhere(line, ({ x }) => !quantity.isBelow(x));
      const [left, right] = [line[index], interpolate ? line[index + 1] : undefined];
      if (left && (right || !left.x.isBelow(quantity))) return ok({ left, right });
      const why = interpolate ? 'lies outside the price points' : 'is not one of the price points';
      return outOfRange(parameters.withQuantity(quantity), QUANTITY, why);
    };
    const heightOf = ({ left, right }: Stretch, quantity: Fraction): Fraction =>
      right ? interpolated(left, right, quantity) : left.y;

    const listed = sorted.map(({ quantity, price }) => `${quantity} → ${shown(price)}`).join(', ');
    return checkOneCurrency(points.map(({ price }) => price)).map(() => ({
      currency,
      parameters: [QUANTITY_PARAMETER],
      description: `A table of prices by quantity, ${interpolate ? 'linear between its points' : 'for its points only'}`,
      expression: `${interpolate ? 'interpolate' : 'look up'} quantity in {${listed}}`,
      price: (parameters) =>
        parameters.quantity().flatMap((quantity) =>
          stretchAt(parameters, quantity).map((stretch) => ({
            amount: heightOf(stretch, quantity),
            currency,
          })),
        ),
      sum: (parameters, units) =>
        sumOfRuns(parameters.budget, units, (rest) =>
          stretchAt(parameters, Fraction.of(rest.first)).map((stretch) => {
            const run = upTo(rest, stretch.right?.x.floor() ?? rest.first);
            const mean = heightOf(stretch, Fraction.of(run.first + run.last).over(TWO));
            return { last: run.last, sum: { amount: mean.times(countOf(run)), currency } };
          }),
        ),
    }));
  },
});
