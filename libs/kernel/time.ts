import { DateTime, Duration, IANAZone } from 'luxon';
import { fail, ok, type Result } from './result';

declare const instantBrand: unique symbol;

export interface InstantBrand {
  readonly [instantBrand]: true;
}

/** UTC with milliseconds in a year of four digits, so that the order of the text is the order in time. */
export type Instant = string & InstantBrand;
export type InstantInput = string | Date;

export const DAY_MS = 86_400_000;
const EARLIEST_MS = Date.parse('0000-01-01T00:00:00.000Z');
const LATEST_MS = Date.parse('9999-12-31T23:59:59.999Z');

/** A calendar, ordinal or week date. Luxon alone would also take a bare year, or a time of day as today's. */
const STARTS_WITH_DATE = /^\d{4}(-\d\d-\d\d|\d{4}|-?\d{3}|-W\d\d-\d|W\d{3})(T.{2,40})?$/i;
/** As dates and instants are answered. */
const CANONICAL = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d\.\d{3}Z)?$/;
const OFFSET_OR_NONE = /^[^T]*(T[\d:.,]+(Z|[+-]([01]\d|2[0-3])(:?[0-5]\d)?)?)?$/i;

export function instantAt(epochMs: number): Instant {
  return new Date(Math.min(Math.max(epochMs, EARLIEST_MS), LATEST_MS)).toISOString() as Instant;
}

export function epochMsOf(instant: Instant): number {
  return Date.parse(instant);
}

export function latestOf(a: Instant, b: Instant): Instant {
  return a < b ? b : a;
}

/** Takes any ISO 8601 offset. None means UTC, and a date means its midnight. */
export function parseInstant(value: unknown): Result<Instant, string> {
  const epochMs = typeof value === 'string' ? epochMsOfText(value) : isDate(value) ? value.getTime() : NaN;
  return epochMs >= EARLIEST_MS && epochMs <= LATEST_MS
    ? ok(instantAt(epochMs))
    : fail('must be a real ISO 8601 date or instant such as "2024-03-10T12:00:00Z"');
}

function epochMsOfText(text: string): number {
  const canonical = CANONICAL.test(text) ? Date.parse(text) : NaN;
  // The runtime's parser is the faster by far, but takes 30 February for a day in March.
  if (new Date(canonical).getUTCDate() === Number(text.slice(8, 10))) return canonical;
  if (!STARTS_WITH_DATE.test(text) || !OFFSET_OR_NONE.test(text)) return NaN;
  return DateTime.fromISO(text.toUpperCase(), { zone: 'utc' }).toMillis();
}

function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** A calendar date, `2024-03-10`. */
export function parseDate(value: unknown): Result<string, string> {
  const isReal = typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) && parseInstant(value).ok;
  return isReal ? ok(value) : fail('must be a real date such as "2024-03-10"');
}

/** An ISO 8601 duration that is longer than nothing. */
export function parseDuration(value: unknown): Result<string, string> {
  const wellFormed = typeof value === 'string' && /^P[\dYMWDTHS.,]{2,40}$/.test(value);
  return wellFormed && Duration.fromISO(value).toMillis() >= 1
    ? ok(value)
    : fail('must be an ISO 8601 duration above zero, such as "PT15M" or "P7D"');
}

/** Months and years follow the UTC calendar. The sum stops at the last instant of the year 9999. */
export function addDuration(start: Instant, duration: string): Instant {
  const end = DateTime.fromMillis(epochMsOf(start), { zone: 'utc' })
    .plus(Duration.fromISO(duration))
    .toMillis();
  return instantAt(Number.isNaN(end) ? LATEST_MS : end);
}

export function parseTimeZone(value: unknown): Result<string, string> {
  return typeof value === 'string' && value.length <= 64 && IANAZone.isValidZone(value)
    ? ok(value)
    : fail('must be an IANA time zone such as "Europe/Warsaw"');
}

/** The milliseconds by which the clocks of a time zone are ahead of UTC, daylight saving included. */
export function zoneOffsetAt(epochMs: number, timeZone: string): number {
  // Luxon keeps a formatter for each name, and a name may be written in any letter case.
  return Math.round(IANAZone.create(timeZone.toLowerCase()).offset(epochMs) * 60_000);
}
