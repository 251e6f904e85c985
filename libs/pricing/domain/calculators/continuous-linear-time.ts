import { epochMsOf, ok } from '@daybook/kernel';
import { Fraction } from '../fraction';
import { parameter } from '../parameter-info';
import {
  checkOneCurrency,
  defineCalculatorType,
  invalidCalculator,
  outOfRange,
  shown,
} from './calculator-type';
import { interpolated } from './line';

const onAxis = (epochMs: number): Fraction => Fraction.of(BigInt(epochMs));

export const continuousLinearTime = defineCalculatorType({
  fields: {
    startTime: { kind: 'instant', about: 'the first instant that has a price' },
    startPrice: { kind: 'money', about: 'the price at the start' },
    endTime: { kind: 'instant', about: 'the last instant that has a price' },
    endPrice: { kind: 'money', about: 'the price at the end' },
  },

  build({ startTime, startPrice, endTime, endPrice }) {
    if (endTime <= startTime)
      return invalidCalculator(`The end, ${endTime}, must be after the start, ${startTime}.`);
    const { currency } = startPrice;
    const [startMs, endMs] = [epochMsOf(startTime), epochMsOf(endTime)];
    const start = { x: onAxis(startMs), y: Fraction.of(startPrice.amount) };
    const end = { x: onAxis(endMs), y: Fraction.of(endPrice.amount) };
    const [first, last] = [shown(startPrice), shown(endPrice)];
    return checkOneCurrency([startPrice, endPrice]).map(() => ({
      currency,
      parameters: [parameter('time', 'INSTANT')],
      description: `Moves evenly from ${first} at ${startTime} to ${last} at ${endTime}`,
      expression: `${first} + (${last} − ${first}) × (time − ${startTime}) / (${endTime} − ${startTime})`,
      price: (parameters) =>
        parameters
          .moment('time')
          .flatMap(({ epochMs }) =>
            epochMs < startMs || epochMs > endMs
              ? outOfRange(parameters, 'time', `is not from ${startTime} to ${endTime}`)
              : ok({ amount: interpolated(start, end, onAxis(epochMs)), currency }),
          ),
    }));
  },
});
