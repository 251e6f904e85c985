import fc from 'fast-check';
import { parseCurrency } from './currency';
import { sumOf } from './decimal';
import { Money } from './money';

const texts = (parts: Money[]) => parts.map((part) => part.toJSON().amount);

test.each<[string, string, (number | string)[], string[]]>([
  ['0.10', 'EUR', [1, 1, 1], ['0.04', '0.03', '0.03']],
  ['-0.10', 'EUR', [1, 1, 1], ['-0.04', '-0.03', '-0.03']],
  ['-0.01', 'EUR', [1, 2], ['0.00', '-0.01']],
  ['7', 'JPY', [0, 0], ['4', '3']],
  ['5', 'PTS/0', [0, '0.25', '0.75'], ['0', '1', '4']],
])('%s %s is spread over %j', (amount, currency, weights, parts) => {
  expect(texts(Money.of(amount, currency).spread(weights))).toEqual(parts);
});

test('neither way of dividing makes or loses a cent', () => {
  const weights = fc.array(fc.integer({ min: 1, max: 1e9 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.bigInt(-(10n ** 24n), 10n ** 24n), weights, (cents, given) => {
      const whole = Money.of('0.01', 'EUR').times(String(cents));
      let quantity = given.reduce((sum, weight) => sum + weight);
      const spread = whole.spread(given);
      expect(sumOf(texts(spread)).equals(whole.amount)).toBe(true);
      for (const [at, { amount }] of spread.entries())
        expect(amount.minus(whole.amount.times(given[at]).dividedBy(quantity)).abs().lessThan('0.01')).toBe(
          true,
        );
      let left = whole;
      for (const part of given) {
        left = left.minus(left.draw(part, quantity));
        quantity -= part;
        expect(left.fitsCurrency()).toBe(true);
      }
      expect(left.amount.isZero()).toBe(true);
    }),
    { seed: 1 },
  );
});

test('a draw rounds half away from zero', () => {
  expect(texts(['0.05', '-0.05'].map((amount) => Money.of(amount, 'EUR').draw(1, 2)))).toEqual([
    '0.03',
    '-0.03',
  ]);
});

test("a currency of one's own carries its digits", () => {
  expect(Money.of('1.5', 'btc/8').toString()).toBe('1.50000000 BTC/8');
  const refused = ['PTS', 'P/0', '1UP/0', 'PTS/', 'PTS/01', 'PTS/11', 'eur/2', 'ABCDEFGHIJKLM/0', 'PTS/0\n'];
  expect(refused.filter((code) => parseCurrency(code).ok)).toEqual([]);
});
