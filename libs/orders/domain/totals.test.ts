import { Budget, Decimal, Money } from '@daybook/kernel';
import { type Basket, totalsOf } from './totals';

/** A line is its amount, and then the rates of its taxes. Equal rates in one place are one tax. */
function totals(lines: (string | number)[][], fields: Partial<Basket> = {}) {
  const basket: Basket = {
    currency: 'EUR',
    lines: lines.map(([amount, ...rates], at) => ({
      id: String(at + 1),
      amount: new Decimal(amount),
      taxes: rates.map((rate, place) => ({ name: `${place}:${rate}`, rate: String(rate) })),
    })),
    discounts: [],
    pricesIncludeTax: false,
    taxRounding: 'TOTAL',
    ...fields,
  };
  const result = totalsOf(basket, new Budget());
  return {
    nets: result.lines.map(({ net }) => net).join(' '),
    taxes: result.lines.map(({ taxAmounts }) => taxAmounts.join('+')).join(' '),
    discounts: result.discounts.join(' '),
    total: `${result.total} ${result.rounding}`,
  };
}

test('a tax is rounded once on its sum, or on each line', () => {
  const lines = [0, 1, 2].map(() => ['0.15', 10]);
  expect(totals(lines).taxes).toBe('0.02 0.02 0.01');
  expect(totals(lines, { taxRounding: 'LINE' }).taxes).toBe('0.02 0.02 0.02');
});

test('included taxes do not compound, and leave the total alone', () => {
  expect(totals([['115', 10, 5]], { pricesIncludeTax: true })).toMatchObject({
    nets: '100',
    taxes: '10+5',
    total: '115 0',
  });
});

test('shares that never end and add up to exactly half a cent round up', () => {
  // 0.02 ÷ 6 and 0.01 ÷ 6.
  expect(
    totals(
      [
        ['0.02', 20],
        ['0.01', 20],
      ],
      { pricesIncludeTax: true },
    ).taxes,
  ).toBe('0.01 0');
});

test('each discount works on what the ones before it have left of its lines', () => {
  const discounts = [
    { amount: Money.of(50, 'EUR'), lines: ['2'] },
    { percent: new Decimal('12.5') },
    { amount: Money.of(1, 'EUR'), lines: ['2'] },
  ];
  expect(totals([['10.02'], ['30'], ['20.02']], { discounts })).toMatchObject({
    discounts: '30 3.76 0',
    nets: '8.77 0 17.51',
  });
});

test.each([
  ['1.02', '0.05', '1 -0.02'],
  ['1.03', '0.05', '1.05 0.02'],
  ['1.05', '0.1', '1.1 0.05'],
  ['0.49', '1', '0 -0.49'],
])('%s in coins of %s', (amount, step, expected) => {
  expect(totals([[amount]], { cashStep: new Decimal(step) }).total).toBe(expected);
});

test('a currency without cents is taxed in whole units', () => {
  expect(totals([['105', 8]], { currency: 'JPY' }).total).toBe('113 0');
});
