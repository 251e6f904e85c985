import 'reflect-metadata';
import { Decimal, sumOf } from '@daybook/kernel';
import { PriceCatalogue } from '@daybook/pricing';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import type { Loose } from '../support/client';
import { byWeekday, type Definitions, fixed, over, ranged } from './fixtures';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 60);
const QUARTER = 15 * 60_000;
const WEEK = ['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'];

/** Zones with a day on which their clocks changed: by an hour, at midnight, by half an hour, by a whole day. */
const CHANGES = [
  ['Europe/Berlin', '2027-03-28'],
  ['Europe/Berlin', '2027-10-31'],
  ['America/Sao_Paulo', '2018-11-04'],
  ['America/Sao_Paulo', '2019-02-17'],
  ['America/Havana', '2024-11-03'],
  ['Australia/Lord_Howe', '2027-04-04'],
  ['Pacific/Apia', '2011-12-30'],
  ['UTC', '2028-02-29'],
];

function catalogueOf(definitions: Definitions) {
  const catalogue = new PriceCatalogue();
  for (const [name, fields] of Object.entries(definitions))
    catalogue.addCalculator({ name, ...fields } as Loose).orThrow();
  return (name: string) => catalogue.calculator(name).orThrow();
}

const clockOf = (quarter: number) => new Date(quarter * QUARTER).toISOString().slice(11, 16);
const local = (ms: number, zone: string) => DateTime.fromMillis(ms, { zone });
const iso = (ms: number) => new Date(ms).toISOString();
const cents = (amount: Decimal) => amount.toDecimalPlaces(60).toFixed(2);
const quarter = fc.oneof(fc.nat(14), fc.nat(95));

/** Two seasons. The second has a weekend rate, and on other days two bands that may be in another zone. */
const tariffs = fc
  .record({
    change: fc.constantFrom(...CHANGES),
    otherZone: fc.option(fc.constantFrom('Asia/Kathmandu', 'Europe/London'), { freq: 2 }),
    season: fc.integer({ min: -3, max: 1 }),
    weekend: fc.subarray(WEEK, { minLength: 1, maxLength: 3 }),
    band: fc.uniqueArray(quarter, { minLength: 2, maxLength: 2 }),
    prices: fc.array(fc.integer({ min: -999, max: 99_999 }), { minLength: 4, maxLength: 4 }),
  })
  .map(({ change: [zone, date], otherZone, season, weekend, band, prices }) => {
    const [bandZone, middle] = [otherZone ?? zone, Date.parse(date)];
    const seasonStart = iso(middle + season * 96 * QUARTER).slice(0, 10);
    const [start, end] = band.map(clockOf);
    const rates = prices.map((price) => new Decimal(price).div(1000));
    const definitions = {
      ...Object.fromEntries(rates.map((rate, i) => [`rate${i}`, fixed(rate.toFixed(), 'UNIT')])),
      bands: ranged(
        'time',
        [
          [start, end, 'rate2'],
          [end, start, 'rate3'],
        ],
        { rangeType: 'TIME', timeZone: bandZone },
      ),
      week: byWeekday(
        { rate1: weekend, bands: WEEK.filter((day) => !weekend.includes(day)) },
        { timeZone: zone },
      ),
      seasons: ranged(
        'date',
        [
          [null, seasonStart, 'rate0'],
          [seasonStart, null, 'week'],
        ],
        { rangeType: 'DATE', timeZone: zone },
      ),
    };
    const rateAt = (ms: number, day = local(ms, zone)) => {
      if (day.toISODate()! < seasonStart) return 0;
      if (weekend.includes(WEEK[day.weekday - 1])) return 1;
      const time = local(ms, bandZone).toFormat('HH:mm');
      return (start < end ? start <= time && time < end : start <= time || time < end) ? 2 : 3;
    };
    return { zone, middle, definitions, rates, rateAt };
  });

function expectPieces(answer: Loose, expected: { from: number; to: number; cost: Decimal }[]) {
  const sums = expected.map((_, i) => cents(sumOf(expected.slice(0, i + 1).map(({ cost }) => cost))));
  expect(answer.price.amount.toFixed(2)).toBe(new Decimal(sums.at(-1)!).toFixed(2));
  expect(answer.pieces.map(({ from, to, amount }) => [from, to, amount.amount.toFixed(2)])).toEqual(
    expected.map(({ from, to }, i) => [
      iso(from),
      iso(to),
      new Decimal(sums[i]).minus(sums[i - 1] ?? 0).toFixed(2),
    ]),
  );
}

test('hours, minutes and quantities cost what a walk by quarters of an hour finds', () => {
  const bases = fc.constantFrom('HOUR', 'MINUTE', 'QUANTITY');
  const property = fc.property(tariffs, bases, fc.nat(110), fc.nat(200), (tariff, per, before, more) => {
    const [from, count] = [tariff.middle - before * QUARTER, more + 1];
    const weight = { HOUR: new Decimal(0.25), MINUTE: 15, QUANTITY: new Decimal('45.7').div(count) }[per];
    const pieces: Loose[] = [];
    for (let at = from; at < from + count * QUARTER; at += QUARTER) {
      const rate = tariff.rateAt(at);
      if (pieces.at(-1)?.rate !== rate) pieces.push({ from: at, rate, cost: new Decimal(0) });
      const piece = pieces.at(-1);
      Object.assign(piece, { to: at + QUARTER, cost: piece.cost.plus(tariff.rates[rate].times(weight)) });
    }
    const parameters = {
      from: iso(from),
      to: iso(from + count * QUARTER),
      quantity: per === 'QUANTITY' ? '45.7' : 1,
    };
    const period = catalogueOf({ ...tariff.definitions, period: over('seasons', per) })('period');
    expectPieces(period.itemise(parameters).orThrow(), pieces);
  });
  fc.assert(property, { seed: 1, numRuns });
});

test('nights and months cost what a walk by dates finds', () => {
  const bases = fc.constantFrom('NIGHT', 'MONTH');
  const property = fc.property(tariffs, bases, fc.nat(6), fc.nat(9), (tariff, per, before, more) => {
    const { zone, middle, rates, rateAt } = tariff;
    const dayAt = (index: number) => local(middle, 'UTC').plus({ days: index - before });
    const startOf = (day: DateTime) => {
      let at = day.toMillis() - 60 * QUARTER;
      while (local(at, zone).toISODate()! < day.toISODate()!) at += 2 * QUARTER;
      return at;
    };
    const starts = Array.from({ length: more + 2 }, (_, index) => startOf(dayAt(index)));
    fc.pre(starts[0] < starts.at(-1)!);
    const pieces = starts.slice(1).map((to, index) => {
      const [from, day] = [starts[index], dayAt(index)];
      return { from, to, cost: rates[rateAt(from, day)].div(per === 'MONTH' ? day.daysInMonth! : 1) };
    });
    const period = catalogueOf({ ...tariff.definitions, period: over('seasons', per, { timeZone: zone }) })(
      'period',
    );
    expectPieces(
      period.itemise({ from: dayAt(0).toISODate(), to: dayAt(more + 1).toISODate() }).orThrow(),
      pieces,
    );
  });
  fc.assert(property, { seed: 1, numRuns });
});

test('graduated tiers are cut by the bands of every tier that the quantity reaches', () => {
  const bands = (edge: string) =>
    ranged(
      'time',
      [
        ['00:00', edge, 'one'],
        [edge, '24:00', 'two'],
      ],
      { rangeType: 'TIME' },
    );
  const session = catalogueOf({
    one: fixed(1, 'MARGINAL'),
    two: fixed(2, 'MARGINAL'),
    early: bands('01:00'),
    late: bands('02:00'),
    tiers: ranged('quantity', [
      [null, 4, 'early'],
      [4, null, 'late'],
    ]),
    session: over('tiers', 'QUANTITY'),
  })('session');
  const amounts = (quantity: number) =>
    session
      .itemise({ from: '2027-01-01', to: '2027-01-01T03:00', quantity })
      .orThrow()
      .pieces!.map(({ amount }) => amount.toJSON().amount);
  expect([amounts(3), amounts(6)]).toEqual([
    ['1.00', '4.00'],
    ['2.00', '3.00', '4.00'],
  ]);
});

test('a period may have 10,000 pieces, and one that is never cut any length', () => {
  const timeZone = 'Europe/Berlin';
  const named = catalogueOf({
    one: fixed(1),
    week: byWeekday({ one: WEEK }, { timeZone }),
    bands: ranged(
      'time',
      [
        ['07:00', '19:00', 'week'],
        ['19:00', '07:00', 'week'],
      ],
      { rangeType: 'TIME', timeZone },
    ),
    nights: over('bands', 'NIGHT', { timeZone }),
    hours: over('bands', 'HOUR'),
    flat: over('one', 'HOUR'),
    uncut: over('week', 'HOUR'),
  });
  const count = (name: string, from: string, to: string) => {
    const answer = named(name).itemise({ from, to });
    return answer.ok ? answer.value.pieces!.length : answer.error.code;
  };
  expect([count('nights', '2000-01-01', '2027-05-19'), count('nights', '2000-01-01', '2027-05-20')]).toEqual([
    10_000,
    'TOO_LARGE',
  ]);
  expect(count('hours', '2000-01-01T06:00', '2013-09-09T05:00')).toBe(10_000);
  expect([count('flat', '0001-01-01', '9999-01-01'), count('uncut', '0001-01-01', '9999-01-01')]).toEqual([
    1,
    'TOO_LARGE',
  ]);
});
