import { type Aggregate, type Instant, SortedMap } from '@daybook/kernel';
import type { ArchiveEvent } from '../events';
import { type Row, snapshotOf } from '../rows';
import { changesOf, withChange } from './calendar';
import { type Occupancy, occupied, VACANT, vacated } from './occupancy';

export interface Archive extends Occupancy {
  readonly slots: number;
}

interface Rows {
  slots: number;
  change: readonly [instanceId: string, at: Instant, change: string];
  full: readonly [floor: number, at: Instant, mask: string];
}

const EMPTY: Archive = { ...VACANT, slots: 0 };

/** A product's ended bookings that began in one month. It is loaded only for a question about their time. */
export const Archive: Aggregate<Archive, ArchiveEvent> = {
  category: 'bookings',
  initial: EMPTY,

  evolve(archive, { type, data: { blockades } }) {
    const arrives = type === 'BookingArchived';
    let occupancy: Occupancy = archive;
    for (const { room, ...blockade } of blockades) {
      // A later booking may have marked the room as full by a smaller size, so leaving assumes the smallest.
      occupancy = arrives
        ? occupied(occupancy, blockade, room)
        : vacated(occupancy, blockade, room && { ...room, places: '0' });
    }
    return { ...occupancy, slots: archive.slots + (arrives ? 1 : -1) * blockades.length };
  },

  weigh: ({ slots }) => 1 + slots,

  snapshot: snapshotOf<Archive, Rows>({
    version: 1,
    empty: EMPTY,
    *toRows({ slots, calendars, fullRooms }): Generator<Row<Rows>> {
      yield ['slots', slots];
      for (const [instanceId, calendar] of calendars.entries())
        for (const [at, change] of changesOf(calendar)) yield ['change', [instanceId, at, String(change)]];
      for (const [number, floor] of fullRooms.entries())
        for (const [at, mask] of floor.entries()) yield ['full', [number, at, String(mask)]];
    },
    withSlice({ slots, calendars, fullRooms }, all) {
      for (const [instanceId, at, change] of all('change'))
        calendars = calendars.with(instanceId, withChange(calendars.get(instanceId), at, BigInt(change)));
      for (const [number, at, mask] of all('full'))
        fullRooms = fullRooms.with(
          number,
          (fullRooms.get(number) ?? SortedMap.of<Instant, bigint>()).with(at, BigInt(mask)),
        );
      return { slots: all('slots')[0] ?? slots, calendars, fullRooms };
    },
  }),
};

export function archiveIdOf(productId: string, month: string): string {
  return `${productId}:${month}`;
}
