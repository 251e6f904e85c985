import { Settings } from 'luxon';
import { inLanes, periodOf } from './period';

it('gives overlapping bookings lanes of their own, and lets adjacent ones share', () => {
  const booked = (from: number, to: number) => ({ slot: { from: `2024-01-0${from}`, to: `2024-01-0${to}` } });
  const placed = inLanes([booked(3, 5), booked(1, 3), booked(2, 4), booked(4, 6)]);
  expect(placed.map(({ lane }) => lane)).toEqual([0, 1, 0, 1]);
});

it('cuts off what lies outside the period', () => {
  Settings.defaultZone = 'UTC';
  const { percentAt } = periodOf('2024-01-01', 1);
  expect(['2023-12-31', '2024-01-01T06:00Z', '2024-02-01'].map(percentAt)).toEqual([0, 25, 100]);
});

it("places times by the user's clock, also after it has changed", () => {
  Settings.defaultZone = 'Europe/Warsaw';
  const { percentAt } = periodOf('2024-03-30', 4);
  expect(['2024-03-30T23:00Z', '2024-03-31T22:00Z'].map(percentAt)).toEqual([25, 50]);
});
