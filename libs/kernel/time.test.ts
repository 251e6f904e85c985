import { addDuration, ManualClock, parseDate, parseDuration, parseInstant, Validity, zoneOffsetAt } from '.';

const at = (text: string) => parseInstant(text).orThrow();

test.each([
  ['2024-03-10', '2024-03-10T00:00:00.000Z'],
  ['2024-03-10T12:30', '2024-03-10T12:30:00.000Z'],
  ['2024-03-10T00:30:00+02:00', '2024-03-09T22:30:00.000Z'],
  ['20240310T123000-0130', '2024-03-10T14:00:00.000Z'],
  ['2024-02-29t23:59:59.999999z', '2024-02-29T23:59:59.999Z'],
  ['20240310', '2024-03-10T00:00:00.000Z'],
  ['2024-070', '2024-03-10T00:00:00.000Z'],
  ['2024070T1230Z', '2024-03-10T12:30:00.000Z'],
  ['2024-W10-7', '2024-03-10T00:00:00.000Z'],
  ['2024W107T12:30:00,5+01', '2024-03-10T11:30:00.500Z'],
  ['2024-03-10T24:00:00.000Z', '2024-03-11T00:00:00.000Z'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
])('%p is the instant %p', (input, expected) => expect(parseInstant(input).orThrow()).toBe(expected));

test.each([
  '2024',
  '08:00',
  '2024-02-30',
  '2023-02-29',
  '2023-02-29T00:00:00.000Z',
  '2023-366',
  '2024-W10',
  '2024-01-01T25:00',
  '2024-01-01T10:00+99:00',
  '9999-12-31T23:00-05:00',
  '2024-01-01T10:00[Europe/Warsaw]',
  1700000000000,
  new Date(NaN),
])('%p is no instant', (input) => expect(parseInstant(input).ok).toBe(false));

test('dates and durations are checked', () => {
  expect(['2024-02-29', '2023-02-29', '2024-01-01T00:00'].map((date) => parseDate(date).ok)).toEqual([
    true,
    false,
    false,
  ]);
  expect(
    ['P7D', 'PT0.5S', 'P', 'PT', 'PT0S', '-P1D', 'P-1D', '7 days'].filter((text) => parseDuration(text).ok),
  ).toEqual(['P7D', 'PT0.5S']);
});

test('a duration follows the calendar and stops at the end of time', () => {
  expect(addDuration(at('2024-01-31'), 'P1M')).toBe('2024-02-29T00:00:00.000Z');
  expect(addDuration(at('2024-01-31'), 'P99999999Y')).toBe('9999-12-31T23:59:59.999Z');
});

test('an offset knows daylight saving', () => {
  const hours = (instant: string) => zoneOffsetAt(Date.parse(instant), 'Europe/Warsaw') / 3_600_000;
  expect([hours('2025-03-30T00:59:59.999Z'), hours('2025-03-30T01:00:00Z')]).toEqual([1, 2]);
});

test('a validity holds its start and not its end', () => {
  const clock = new ManualClock('2024-01-01');
  const validity = Validity.lasting(clock.now(), 'P1D');
  const state = () => [Validity.isValidAt(validity, clock.now()), Validity.hasExpired(validity, clock.now())];
  expect(state()).toEqual([true, false]);
  clock.advance('P1D');
  expect(state()).toEqual([false, true]);
  clock.set('2023-12-31');
  expect(state()).toEqual([false, false]);
});
