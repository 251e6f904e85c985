import { type Book, openBook } from '../support/book';
import { type Loose, money } from '../support/client';
import { inMemory, withShortcuts } from './doors';
import {
  amountsOf,
  byWeekday,
  commandsFor,
  define,
  fixed,
  over,
  percent,
  ranged,
  stepped,
  valueOf,
} from './fixtures';

const per = (unit: string, amount: number) => ({ ...fixed(amount, 'UNIT'), unit });
const NEW_YORK = { timeZone: 'America/New_York' };
const STAY = { from: '2027-07-01T15:00Z', to: '2027-07-04T11:00Z' };
const GRAMS = { quantity: { amount: 2500, unit: 'g' } };

const DEFINITIONS = {
  one: fixed(1),
  two: fixed(2),
  share: percent(10),
  loose: fixed(18, 'UNIT'),
  kilo: per('kg', 18),
  bulk: per('kg', 15),
  gram: per('g', 1),
  minute: per('min', 3),
  steps: { ...stepped(1, 1, 1), unit: 'h' },
  tiers: ranged('quantity', [
    [null, 5, 'kilo'],
    [5, null, 'bulk'],
  ]),
  june: ranged(
    'date',
    [
      [null, '2024-06-01', 'one'],
      ['2024-06-01', null, 'two'],
    ],
    { rangeType: 'DATE', ...NEW_YORK },
  ),
  evening: ranged('time', [['18:30', '18:31', 'two']], { rangeType: 'TIME', ...NEW_YORK }),
  week: byWeekday({ one: ['THU', 'fri'], two: ['Sat'] }, NEW_YORK),
  room: over('week', 'NIGHT', { interpretation: 'UNIT' }),
  stay: over('week', 'NIGHT'),
  session: over('tiers', 'QUANTITY'),
  stays: ranged('guests', [[1, null, 'stay']]),
  points: fixed('2.5', 'UNIT', 'PTS/0'),
  cheese: { calculator: 'kilo', applicability: { field: 'quantity', lt: 3 } },
  wrapped: { children: ['cheese', 'share'], dependencies: { share: valueOf('baseAmount', 'cheese') } },
  weighed: {
    calculator: 'kilo',
    parameterMappings: { weight: 'quantity', idle: 'nothing' },
    applicability: { not: { field: 'buyer.tier', eq: 'none' } },
  },
  rewards: { children: ['points', 'share'], dependencies: { share: valueOf('baseAmount', 'points') } },
};

const memory = withShortcuts(inMemory());
let api: Book['api'];

beforeAll(async () => {
  ({ api } = await openBook());
  await Promise.all([define(api, DEFINITIONS), memory.define(DEFINITIONS)]);
});

test.each<[string, object, string]>([
  ['kilo', { quantity: { amount: 250, unit: 'g' } }, '4.50'],
  ['kilo', { quantity: { amount: 2, unit: null } }, '36.00'],
  ['loose', { quantity: { amount: 250, unit: 'g' } }, '4500.00'],
  ['tiers', GRAMS, '45.00'],
  ['tiers', { quantity: { amount: '0.005', unit: 't' } }, '75.00'],
  ['minute', { quantity: { amount: '100.1', unit: 's' } }, '5.01'],
  ['steps', { quantity: { amount: 7199, unit: 's' } }, '2.00'],
  ['session', { ...STAY, ...GRAMS }, '45.00'],
  ['week', { date: '2027-07-03' }, '2.00'],
  ['week', { date: '2027-07-03T03:59Z' }, '1.00'],
  ['room', { ...STAY, quantity: 3 }, '12.00'],
  ['stay', { ...STAY, quantity: '1.0' }, '4.00'],
  ['points', { quantity: 3 }, '8'],
  ...['2024-06-01', '20240601', '2024-153', '2024153', '2024-W22-6', '2024w226', '20240601T04Z'].map(
    (date): Loose => ['june', { date }, '2.00'],
  ),
  ['june', { date: '20240601T0359Z' }, '1.00'],
  ...['18:30', 'T1830', 'T18:30', 't183059', '18:30:59,5', '2024153T2230Z'].map((time): Loose => [
    'evening',
    { time },
    '2.00',
  ]),
  ['evening', { time: '20240601' }, 'INVALID_PARAMETER'],
  ['kilo', { quantity: { amount: 1, unit: 'l' } }, 'UNIT_MISMATCH'],
  ['kilo', { quantity: { amount: 1, unit: 7 } }, 'UNIT_MISMATCH'],
  ['kilo', { quantity: { amount: -1, unit: 'g' } }, 'INVALID_PARAMETER'],
  ['week', { date: '2027-07-04' }, 'OUT_OF_RANGE'],
  ['week', { date: 'SAT' }, 'INVALID_PARAMETER'],
  ['stay', { ...STAY, to: '2027-07-05' }, 'OUT_OF_RANGE'],
  ['stay', { ...STAY, quantity: 2 }, 'INVALID_PARAMETER'],
  ['stay', { ...STAY, to: '2027-07-01T23:00Z' }, 'INVALID_PARAMETER'],
  ['stay', { ...STAY, to: 'soon' }, 'INVALID_PARAMETER'],
  ['stay', { to: STAY.to }, 'MISSING_PARAMETER'],
  ['session', { ...STAY, to: STAY.from, quantity: 1 }, 'INVALID_PARAMETER'],
  ['session', STAY, 'MISSING_PARAMETER'],
])('the total of %s for %j is %s', async (name, parameters, expected) => {
  const { body } = await api.call('POST', `/calculators/${name}/calculate`, {
    parameters,
    interpretation: 'TOTAL',
  });
  expect([body.price?.amount ?? body.code, await memory.amount(name, parameters, 'TOTAL')]).toEqual([
    expected,
    expected,
  ]);
});

test.each<[string, string, object]>([
  [
    'INVALID_CALCULATOR',
    'two units under it',
    ranged('x', [
      [0, 1, 'kilo'],
      [1, 2, 'gram'],
    ]),
  ],
  ['INVALID_CALCULATOR', 'another unit than that under it', over('tiers', 'HOUR', { unit: 'g' })],
  ['INVALID_CALCULATOR', 'a period in a period', over('stay', 'HOUR')],
  ['INVALID_CALCULATOR', 'a period further down in a period', over('stays', 'NIGHT')],
  ['INVALID_CALCULATOR', 'a UNIT per QUANTITY', over('kilo', 'QUANTITY', { interpretation: 'UNIT' })],
  ['INVALID_CALCULATOR', 'a weekday twice', byWeekday({ one: ['MON'], two: ['mon'] })],
  ['VALIDATION_FAILED', 'an unknown weekday', byWeekday({ one: ['Monday'] })],
  ['VALIDATION_FAILED', 'weekdays with ends', ranged('date', [[1, 2, 'one']], { rangeType: 'WEEKDAY' })],
  ['VALIDATION_FAILED', 'an unknown basis', over('one', 'YEAR')],
  ['NOT_FOUND', 'no such calculator', over('absent', 'HOUR')],
])('%s for %s', async (code, _, fields) => {
  const outcomes = [
    api.outcome('POST', '/commands', { commands: commandsFor({ refused: fields }) }),
    memory.addCalculator({ name: 'refused', ...fields }),
  ];
  expect(await Promise.all(outcomes)).toEqual([code, code]);
});

test('the pieces of a unit price are those of one, and a composite hands on those of its period', async () => {
  const { pieces } = await api.post('/calculators/room/calculate', {
    parameters: { ...STAY, quantity: 3 },
    interpretation: 'TOTAL',
  });
  expect(pieces.map(({ amount }) => amount.amount)).toEqual(['1.00', '1.00', '2.00']);
  expect(pieces[0]).toEqual({
    from: '2027-07-01T00:00:00.000Z',
    to: '2027-07-02T00:00:00.000Z',
    amount: money('1.00'),
  });
  expect(
    (await api.post('/calculators/stays/calculate', { parameters: { ...STAY, guests: 1 } })).pieces,
  ).toEqual(pieces);
  expect(await api.post('/calculators/one/calculate', {})).not.toHaveProperty('pieces');
});

test('a component asks its condition, and converts its price, in the unit of its calculators', async () => {
  const wrapped = async (interpretation: string) =>
    amountsOf(await memory.breakdown('wrapped', GRAMS, { interpretation })).wrapped;
  expect([await wrapped('TOTAL'), await wrapped('UNIT'), await wrapped('MARGINAL')]).toEqual([
    '49.50',
    '19.80',
    '19.80',
  ]);
  expect(await memory.isApplicable('cheese', GRAMS)).toBe(true);
  expect((await memory.breakdown('weighed', { weight: GRAMS.quantity })).amount).toEqual(money('45.00'));
});

test('weekdays are taken in any letter case, and shown in capitals', async () => {
  const { ranges } = await api.get('/calculators/week');
  expect(ranges.map(({ values }) => values)).toEqual([['THU', 'FRI'], ['SAT']]);
});

test('a tree is priced in a currency of the user’s own', async () => {
  expect((await memory.breakdown('rewards', { quantity: 10 })).amount).toEqual(money('28', 'PTS/0'));
});

test('views tell the unit, and the parameters that a period leaves to its caller', async () => {
  const info = (name: string, kind: string, unit?: string) => ({ name, kind, values: [], unit });
  const [session, stay, weighed] = await Promise.all(
    ['calculators/session', 'calculators/stay', 'components/weighed'].map((path) => api.get(`/${path}`)),
  );
  expect([session.unit, session.parameters]).toEqual([
    'kg',
    [info('from', 'INSTANT'), info('to', 'INSTANT'), info('quantity', 'DECIMAL', 'kg')],
  ]);
  expect([stay.unit, stay.parameters]).toEqual([null, [info('from', 'DATE'), info('to', 'DATE')]]);
  expect(weighed.parameters[0]).toEqual(info('weight', 'DECIMAL', 'kg'));
});

test.each<[string, object, string]>([
  ['calculators/stay', { ...STAY, quantity: 1, absent: null }, 'accepted'],
  ['calculators/stay', { ...STAY, date: '2027-07-01' }, 'INVALID_PARAMETER'],
  ['components/weighed', { weight: 1, quantity: 2, buyer: { tier: 'gold' } }, 'accepted'],
  ['components/weighed', { weight: 1, idle: 1 }, 'INVALID_PARAMETER'],
  ['components/weighed', { wieght: 1 }, 'INVALID_PARAMETER'],
  ['components/wrapped', { quantity: 1, baseAmount: money(1) }, 'INVALID_PARAMETER'],
])('strictly, %s with %j is %s', async (path, parameters, expected) => {
  expect(await api.outcome('POST', `/${path}/calculate`, { parameters, strict: true })).toBe(expected);
  const [kind, component] = path.split('/');
  if (kind === 'calculators') return;
  expect(await api.outcome('POST', '/quotes', { component, parameters, strict: true })).toBe(expected);
  const answer = await memory.breakdown(component, parameters, { strict: true });
  expect(answer.name ? 'accepted' : answer).toBe(expected);
});
