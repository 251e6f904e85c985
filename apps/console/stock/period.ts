import { DAY_MS, localTime, weekdayText } from '../ui/time';

const HOURS_IN_A_COLUMN = 2;

/** The stretch of time that the calendar shows. */
export interface Period {
  readonly isByHour: boolean;
  readonly columns: readonly { readonly above: string; readonly title: string; readonly isNow: boolean }[];
  /** How far along the period an instant lies, in percent, cut off at both ends. */
  readonly percentAt: (instant: string) => number;
}

/** Columns are equally wide though a day on which the clocks change is not, so times are placed by the clock. */
export function periodOf(firstDate: string, days: number): Period {
  const onClock = (time: string | number): number =>
    localTime(time).toUTC(0, { keepLocalTime: true }).toMillis();
  const [start, length] = [Date.parse(firstDate), days * DAY_MS];
  const isByHour = days === 1;
  const count = isByHour ? 24 / HOURS_IN_A_COLUMN : days;
  const columns = Array.from({ length: count }, (_, index) => {
    const day = localTime(firstDate).plus({ days: index });
    const isNow = Math.floor(((onClock(Date.now()) - start) * count) / length) === index;
    return isByHour
      ? { above: '', title: `${index * HOURS_IN_A_COLUMN}:00`, isNow }
      : { above: weekdayText(day.toMillis()), title: String(day.day), isNow };
  });
  return {
    isByHour,
    columns,
    percentAt: (instant) => Math.min(Math.max((100 * (onClock(instant) - start)) / length, 0), 100),
  };
}

/** Gives each slot the first lane that is free for it, since an instance may take several bookings at once. */
export function inLanes<Booked extends { readonly slot: { readonly from: string; readonly to: string } }>(
  bookings: readonly Booked[],
): { booking: Booked; lane: number }[] {
  const ends: string[] = [];
  return bookings
    .toSorted((a, b) => Date.parse(a.slot.from) - Date.parse(b.slot.from))
    .map((booking) => {
      const free = ends.findIndex((end) => end <= booking.slot.from);
      const lane = free === -1 ? ends.length : free;
      ends[lane] = booking.slot.to;
      return { booking, lane };
    });
}
