import { Settings } from 'luxon';
import { boundsOf } from '../ui/time';
import { spansOf } from './spans';

it.each(['America/Santiago', 'Pacific/Auckland', 'Asia/Kathmandu'])(
  'leaves no gap and no overlap in %s',
  (zone) => {
    Settings.defaultZone = zone;
    for (const unit of ['day', 'week', 'month'] as const) {
      const bounds = spansOf(unit, '2024-09-12').map(boundsOf);
      expect(bounds.slice(1).map(({ from }) => from)).toEqual(bounds.slice(0, -1).map(({ to }) => to));
    }
  },
);

it('ends with the part of a month that has passed, between local midnights', () => {
  Settings.defaultZone = 'Europe/Warsaw';
  expect(spansOf('month', '2024-04-10').slice(-2).map(boundsOf)).toEqual([
    { from: '2024-02-29T23:00:00.000Z', to: '2024-03-31T22:00:00.000Z' },
    { from: '2024-03-31T22:00:00.000Z', to: '2024-04-10T22:00:00.000Z' },
  ]);
});
