import { DAY_MS, fail, instantAt, ok, present, quoted, refuse, type Result } from '@daybook/kernel';
import { exactPrice } from '../conversion';
import { added, type ExactPiece, type ExactPrice, scaled } from '../exact-price';
import { Fraction } from '../fraction';
import { MAX_PIECES } from '../limits';
import { mergeParameters, parameter, QUANTITY_PARAMETER } from '../parameter-info';
import { asQuantity, type Parameters, QUANTITY } from '../parameters';
import { daysInMonthOf, endOfPiece, type TimedChoice } from '../pieces';
import { defineCalculatorType, invalidCalculator, type Pricing } from './calculator-type';
import type { PeriodBasis } from './fields';

const STEPS_PER_PIECE = 12;
const MS_IN = { HOUR: 3_600_000, MINUTE: 60_000 };
const SET_FOR_EACH_PIECE = ['date', 'time', QUANTITY];

const WEIGHTS: Readonly<Record<PeriodBasis, string>> = {
  NIGHT: '1',
  MONTH: '1 / days of the month',
  HOUR: 'hours',
  MINUTE: 'minutes',
  QUANTITY: 'quantity × share of the time',
};

/** Instants, in milliseconds. */
interface Period {
  readonly from: number;
  readonly to: number;
}

interface Piece extends Period {
  readonly price: ExactPrice;
}

type Pieces = Iterable<Result<Piece>, void, void>;

export const overPeriod = defineCalculatorType({
  fields: {
    calculator: { kind: 'calculatorName', about: 'what prices each piece of the period' },
    per: { kind: 'periodBasis', about: "what that calculator's price is for" },
    timeZone: { kind: 'timeZone', about: 'the time zone of its dates and times', fallback: 'UTC' },
  },

  parts: ({ calculator }) => [calculator],

  interpret: ({ per }, stated = 'TOTAL') =>
    per === 'QUANTITY' && stated !== 'TOTAL'
      ? invalidCalculator(`A period that is priced per QUANTITY is a TOTAL, not ${stated}.`)
      : ok(stated),

  build({ calculator, per, timeZone }, partNamed, interpretation) {
    const rate = partNamed(calculator);
    if (rate.spansPeriod)
      return invalidCalculator(
        `${quoted(calculator)} prices a period itself, so it cannot price the pieces of one.`,
      );
    const byDate = per === 'NIGHT' || per === 'MONTH';
    const piecesOf = (parameters: Parameters, period: Period): Result<Pieces> => {
      if (per === 'QUANTITY') return sharingQuantity(rate, parameters, period);
      if (interpretation === 'TOTAL' && parameters.get(QUANTITY) !== undefined) {
        const billed = checkQuantityIsOne(parameters);
        if (!billed.ok) return billed;
      }
      const forOne = (at: Parameters): Result<ExactPrice> =>
        exactPrice(rate, at.withQuantity(Fraction.ONE), 'TOTAL');
      return byDate
        ? datesOf(parameters, timeZone).map((dates) => eachDate(forOne, parameters, dates, timeZone, per))
        : ok(eachRate(forOne, parameters, period, ratio(1, MS_IN[per])));
    };
    return ok({
      currency: rate.currency,
      parameters: mergeParameters([
        ...['from', 'to'].map((name) => parameter(name, byDate ? 'DATE' : 'INSTANT')),
        ...(per === 'QUANTITY' ? [QUANTITY_PARAMETER] : []),
        ...rate.parameters.filter(({ name }) => !SET_FOR_EACH_PIECE.includes(name)),
      ]),
      description: `The price of ${quoted(calculator)} per ${per.toLowerCase()}, summed over a period in ${timeZone}`,
      expression: `Σ ${quoted(calculator)} × ${WEIGHTS[per]}, over the ${byDate ? 'dates' : 'pieces'} of [from, to)`,
      spansPeriod: true,
      price: (parameters) =>
        periodOf(parameters, timeZone)
          .flatMap((period) => piecesOf(parameters, period))
          .flatMap((pieces) => sumOfPieces(pieces, parameters)),
    });
  },
});

function ratio(numerator: number, denominator: number): Fraction {
  return Fraction.of(BigInt(numerator)).over(Fraction.of(BigInt(denominator)));
}

function checkQuantityIsOne(parameters: Parameters): Result<undefined> {
  return parameters.read(QUANTITY, (value) =>
    asQuantity(value).flatMap((quantity) =>
      quantity.minus(Fraction.ONE).isZero()
        ? ok()
        : fail('must be 1, since a TOTAL over a period bills no other'),
    ),
  );
}

/** `from` and `to` as numbers, of which the second must be the greater. */
function ends(parameters: Parameters, read: (name: string) => Result<number>, rule: string): Result<Period> {
  return read('from').flatMap((from) =>
    read('to').flatMap((to) => parameters.read('to', () => (to > from ? ok({ from, to }) : fail(rule)))),
  );
}

function periodOf(parameters: Parameters, timeZone: string): Result<Period> {
  const instantOf = (name: string): Result<number> =>
    parameters.moment(name).map((moment) => parameters.calendar.instantOf(moment, timeZone));
  return ends(parameters, instantOf, 'must be after "from"');
}

function datesOf(parameters: Parameters, timeZone: string): Result<Period> {
  return ends(
    parameters,
    (name) => parameters.day(name, timeZone),
    `must be on a later date than "from" in ${timeZone}`,
  );
}

function* eachDate(
  priceAt: (start: Parameters) => Result<ExactPrice>,
  parameters: Parameters,
  dates: Period,
  timeZone: string,
  per: 'NIGHT' | 'MONTH',
): Pieces {
  const midnight = (day: number): number =>
    parameters.calendar.instantOf({ epochMs: day, isDate: true }, timeZone);
  let from = midnight(dates.from);
  for (let day = dates.from; day < dates.to; day += DAY_MS) {
    const piece = { from, to: midnight(day + DAY_MS) };
    const start = parameters.with({ date: instantAt(day).slice(0, 10), time: instantAt(from) });
    const share = ratio(1, per === 'MONTH' ? daysInMonthOf(day) : 1);
    yield priceAt(start).map((price) => ({ ...piece, price: scaled(price, share) }));
    from = piece.to;
  }
}

/** A piece lasts until a composite that its price came through would choose another range. */
function* eachRate(
  priceAt: (start: Parameters) => Result<ExactPrice>,
  parameters: Parameters,
  period: Period,
  perMillisecond: Fraction,
): Pieces {
  for (let { from } = period; from < period.to;) {
    const [start, choices]: [string, TimedChoice[]] = [instantAt(from), []];
    const price = priceAt(parameters.atStartOfPiece({ date: start, time: start }, choices));
    if (!price.ok) return yield price;
    const to = endOfPiece(from, period.to, choices, parameters);
    yield ok({ from, to, price: scaled(price.value, perMillisecond.times(ratio(to - from, 1))) });
    from = to;
  }
}

function sharingQuantity(rate: Pricing, parameters: Parameters, period: Period): Result<Pieces> {
  return parameters.quantity().map((quantity) => {
    const perMillisecond = quantity.times(ratio(1, period.to - period.from));
    const whole = parameters.withQuantity(quantity);
    return eachRate((start) => exactPrice(rate, start, 'UNIT'), whole, period, perMillisecond);
  });
}

function sumOfPieces(priced: Pieces, { budget }: Parameters): Result<ExactPrice> {
  const pieces: ExactPiece[] = [];
  let sum: ExactPrice | undefined;
  for (const piece of priced) {
    if (pieces.length === MAX_PIECES)
      return refuse('TOO_LARGE', `A period may have at most ${MAX_PIECES} pieces.`);
    if (!piece.ok) return piece;
    const { from, to, price } = piece.value;
    const next = sum ? added(sum, price) : ok(price);
    if (!next.ok) return next;
    sum = next.value;
    budget.spend(STEPS_PER_PIECE + sum.amount.extraSteps);
    pieces.push({ from, to, runningSum: sum.amount });
  }
  return ok({ ...present(sum, 'a piece'), pieces });
}
