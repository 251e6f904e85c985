import fc from 'fast-check';
import { amountOfUnits, Decimal, formatDecimal, spreadUnits, unitsOf } from '.';

test('units and text convert as decimals do', () => {
  fc.assert(
    fc.property(fc.bigInt(-(10n ** 6n), 10n ** 34n), fc.nat(10), (units, places) => {
      const text = amountOfUnits(units, places);
      expect([text, unitsOf(text, places)]).toEqual([
        formatDecimal(new Decimal(`${units}e-${places}`)),
        units,
      ]);
    }),
    {
      seed: 1,
      examples: [
        [-5n, 2],
        [0n, 2],
        [1000n, 2],
      ],
    },
  );
});

test('remainders that no double can tell apart are still ranked exactly', () => {
  const weights = [0n, 2n, 1n, 2n, 2n].map((more) => 10n ** 30n + more);
  expect(spreadUnits(2n, weights)).toEqual([0n, 1n, 0n, 1n, 0n]);
  expect(spreadUnits(-4n, weights)).toEqual([0n, -1n, -1n, -1n, -1n]);
});
