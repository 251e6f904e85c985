import { DAY_MS } from '@daybook/kernel';
import { Fraction } from '../fraction';
import { parameter } from '../parameter-info';
import { checkOneCurrency, defineCalculatorType, shown } from './calculator-type';

export const dailyIncrement = defineCalculatorType({
  fields: {
    startDate: { kind: 'date', about: 'the day of the start price' },
    startPrice: { kind: 'money', about: 'the price at the start' },
    dailyIncrement: { kind: 'money', about: 'what each day adds, which may be negative' },
  },

  build({ startDate, startPrice, dailyIncrement: eachDay }) {
    const { currency } = startPrice;
    const [start, increment] = [Fraction.of(startPrice.amount), Fraction.of(eachDay.amount)];
    const startMs = Date.parse(startDate);
    return checkOneCurrency([startPrice, eachDay]).map(() => ({
      currency,
      parameters: [parameter('date', 'DATE')],
      description: `${shown(startPrice)} on ${startDate}, changing by ${shown(eachDay)} a day`,
      expression: `${shown(startPrice)} + days(${startDate}, date) × ${shown(eachDay)}`,
      price: (parameters) =>
        parameters.day('date').map((day) => {
          const days = Fraction.of(BigInt((day - startMs) / DAY_MS));
          return { amount: start.plus(increment.times(days)), currency };
        }),
    }));
  },
});
