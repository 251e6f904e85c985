import { type Aggregate, DAY_MS, epochMsOf, type Instant, SortedMap } from '@daybook/kernel';
import type { ArchiveEvent } from '../events';
import { type Row, snapshotOf } from '../rows';
import { changesOf, withChange } from './calendar';
import { type Occupancy, occupied, VACANT, vacated } from './occupancy';

export interface Archive extends Occupancy {
  readonly slots: number;
  /** Whether the month was this one or the last when it last changed. New bookings reach back no further. */
  readonly isRecent: boolean;
}

interface Rows {
  totals: Pick<Archive, 'slots' | 'isRecent'>;
  change: readonly [instanceId: string, at: Instant, change: string];
  full: readonly [floor: number, at: Instant, mask: string];
}

const EMPTY: Archive = { ...VACANT, slots: 0, isRecent: false };
const RECENT_MS = 62 * DAY_MS;

/** A product's ended bookings that began in one month. It is loaded only for a question about their time. */
export const Archive: Aggregate<Archive, ArchiveEvent> = {
  category: 'bookings',
  initial: EMPTY,
  uncached: true,
  cachedIf: ({ isRecent }) => isRecent,

  evolve(archive, { type, data: { month, blockades } }, recordedAt) {
    const arrives = type === 'BookingArchived';
    let occupancy: Occupancy = archive;
    for (const { room, ...blockade } of blockades) {
      // A later booking may have marked the room as full by a smaller size, so leaving assumes the smallest.
      occupancy = arrives
        ? occupied(occupancy, blockade, room)
        : vacated(occupancy, blockade, room && { ...room, places: '0' });
    }
    return {
      ...occupancy,
      slots: archive.slots + (arrives ? 1 : -1) * blockades.length,
      isRecent: epochMsOf(recordedAt) - Date.parse(month) < RECENT_MS,
    };
  },

  weigh: ({ slots }) => 1 + 2 * slots,

  snapshot: snapshotOf<Archive, Rows>({
    version: 2,
    empty: EMPTY,
    *toRows({ slots, isRecent, calendars, fullRooms }): Generator<Row<Rows>> {
      yield ['totals', { slots, isRecent }];
      for (const [instanceId, calendar] of calendars.entries())
        for (const [at, change] of changesOf(calendar)) yield ['change', [instanceId, at, String(change)]];
      for (const [number, floor] of fullRooms.entries())
        for (const [at, mask] of floor.entries()) yield ['full', [number, at, String(mask)]];
    },
    withSlice({ calendars, fullRooms, ...totals }, all) {
      for (const [instanceId, at, change] of all('change'))
        calendars = calendars.with(instanceId, withChange(calendars.get(instanceId), at, BigInt(change)));
      for (const [number, at, mask] of all('full'))
        fullRooms = fullRooms.with(
          number,
          (fullRooms.get(number) ?? SortedMap.of<Instant, bigint>()).with(at, BigInt(mask)),
        );
      return { ...(all('totals')[0] ?? totals), calendars, fullRooms };
    },
  }),
};

export function archiveIdOf(productId: string, month: string): string {
  return `${productId}:${month}`;
}
