import { Budget, instantAt } from '@daybook/kernel';
import fc from 'fast-check';
import { bitOf, firstUnmarked, floorOf, fullDuring } from './full-rooms';
import { occupied, peakIn, VACANT, vacated } from './occupancy';

const HOURS = 40;
const ROOMS = [1, 63, 64].map((order, index) => ({ order, places: String(index + 1) }));

const period = fc
  .tuple(fc.nat(HOURS), fc.integer({ min: 1, max: 15 }))
  .map(([from, length]) => ({ from, to: from + length }));
const slotOf = ({ from, to }: { from: number; to: number }) => ({ from: instantAt(from), to: instantAt(to) });
const booking = fc.record({
  period,
  room: fc.constantFrom(...ROOMS),
  set: fc.nat(2),
  isReleased: fc.boolean(),
});

test('peaks are those of counting hour by hour, and a room is marked only where it is full', () => {
  let marks = 0;
  const property = fc.property(
    fc.array(booking, { maxLength: 80, size: 'max' }),
    fc.array(period, { minLength: 5 }),
    (bookings, questions) => {
      const sets = [VACANT, VACANT, VACANT];
      const blockadeOf = ({ room, period: when }: (typeof bookings)[number]) => ({
        resourceId: 'r',
        instanceId: `${room.order}`,
        quantity: '1',
        slot: slotOf(when),
      });
      for (const one of bookings) sets[one.set] = occupied(sets[one.set], blockadeOf(one), one.room);
      for (const one of bookings.filter(({ isReleased }) => isReleased))
        sets[one.set] = vacated(sets[one.set], blockadeOf(one), one.room);

      for (const room of ROOMS) {
        const standing = bookings
          .filter((one) => one.room === room && !one.isReleased)
          .map((one) => one.period);
        for (const { from, to } of questions) {
          const hours = Array.from({ length: to - from }, (_, offset) => from + offset);
          const peak = Math.max(
            ...hours.map((hour) => standing.filter((one) => one.from <= hour && hour < one.to).length),
          );
          const slot = slotOf({ from, to });
          expect(Number(peakIn(sets, `${room.order}`, slot, new Budget()))).toBe(peak);
          const isMarked = sets.some(
            ({ fullRooms }) =>
              fullDuring(fullRooms, floorOf(room.order), [slot], new Budget()) & bitOf(room.order),
          );
          if (isMarked) expect(peak).toBeGreaterThanOrEqual(Number(room.places));
          marks += Number(isMarked);
        }
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(marks).toBeGreaterThan(100);
});

test('the first room that is not marked may be floors away', () => {
  const fullOn = (floor: number) => (floor < 2 ? 2n ** 64n - 1n : 0b1011n);
  expect([0, 70, 130, 131].map((order) => firstUnmarked(order, fullOn))).toEqual([130, 130, 130, 132]);
});
