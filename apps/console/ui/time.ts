// Everything here shows and reads times in luxon's default zone, which is the one that the user has chosen.
import { DateTime } from 'luxon';

export const DAY_MS = 86_400_000;

/** An instant as the API writes it, a date or a time on the user's clock, or milliseconds since 1970. */
type Time = string | number;

export const localTime = (time: Time): DateTime =>
  typeof time === 'number' ? DateTime.fromMillis(time) : DateTime.fromISO(time);

const formatter =
  (format: string) =>
  (time: Time): string =>
    localTime(time).toFormat(format, { locale: 'en-US' });

export const dateText = formatter('d LLL yyyy');
export const dayText = formatter('d LLL');
export const monthText = formatter('LLL yyyy');
export const weekdayText = formatter('ccc');
export const clockText = formatter('HH:mm');
export const instantText = formatter('d LLL yyyy, HH:mm');

/** As a date field holds it. */
export const dateOf = formatter('yyyy-LL-dd');
/** As a date-and-time field holds it. */
export const minuteOf = formatter("yyyy-LL-dd'T'HH:mm");

/** A text that is no time stays as it is, for the server to refuse. */
export const instantOf = (time: Time): string => localTime(time).toUTC().toISO() ?? String(time);
export const today = (): string => dateOf(Date.now());
/** The day by which goods expire. */
export const todayInUtc = (): string => new Date().toISOString().slice(0, 10);
export const addDays = (date: string, days: number): string =>
  localTime(date).plus({ days }).toISODate() ?? date;
export const daysBetween = (from: string, to: string): number =>
  Math.round((Date.parse(to) - Date.parse(from)) / DAY_MS);
export const endOfDay = (date: string): string => localTime(date).endOf('day').toUTC().toISO() ?? date;
export const startOf = (unit: 'month' | 'year', date = today()): string =>
  dateOf(localTime(date).startOf(unit).toMillis());

/** Both days are included. An empty one leaves that end open. */
export type Days = Readonly<Record<'from' | 'to', string>>;

/** The instants between which the days lie, as the API takes them. */
export function boundsOf({ from, to }: Partial<Days>): { from: string | undefined; to: string | undefined } {
  return { from: from ? instantOf(from) : undefined, to: to ? instantOf(addDays(to, 1)) : undefined };
}

export function daysText({ from, to }: Days): string {
  if (from && to) return from === to ? dateText(to) : `${dateText(from)} – ${dateText(to)}`;
  if (from) return `From ${dateText(from)}`;
  return to ? `Up to ${dateText(to)}` : 'All time';
}

/** Names the day once if the period lies within it. */
export function periodText({ from, to }: { readonly from: string; readonly to: string }): string {
  const end = dateOf(from) === dateOf(to) ? clockText(to) : `${dayText(to)} ${clockText(to)}`;
  return `${dayText(from)} ${clockText(from)} – ${end}`;
}
