import { fail, type Instant, instantAt, ok, parseInstant, type Result } from '@daybook/kernel';
import { DateTime, Info } from 'luxon';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = Info.months('long', { locale: 'en' }).map((name) => name.toLowerCase());
/** As in POSIX, a year of two digits from this one on is in the 1900s. */
const CENTURY_PIVOT = 69;
const DATE =
  /^(\d{1,4}|[a-z]{3,9})[-/., ]{1,2}(\d\d?|[a-z]{3,9})[-/., ]{1,2}(\d{1,4})\.?(?:(?:,? |T)(.+))?$/i;
const TIME = /^(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$/i;
const EXPECTED = 'is not a real date such as 2026-03-31 or 2026-03-31 14:30';
const DAY_NUMBER = "If it is a spreadsheet's number for a day, format the column as dates";

function plain(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(/^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b[.,]* /i, '')
    .replace(/(?<=\b\d\d?)(st|nd|rd|th)\b/i, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/^(\d{4})年(\d\d?)月(\d\d?)日/, '$1-$2-$3');
}

/** The calendar date under each order that can read the text. */
function readingsOf(text: string): { dates: Map<DateOrder, string>; time?: string; hasShortYear?: boolean } {
  const [, a = '', b = '', c = '', time] = DATE.exec(plain(text)) ?? [];
  const candidates = { dmy: dateOf(c, b, a), mdy: dateOf(c, a, b), ymd: dateOf(a, b, c) };
  const dates = new Map<DateOrder, string>();
  for (const order of DATE_ORDERS) if (candidates[order]) dates.set(order, candidates[order]);
  return { dates, time, hasShortYear: !/\d{4}/.test(`${a} ${c}`) };
}

function dateOf(year: string, month: string, day: string): string | undefined {
  if (!/^(\d\d|\d{4})$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  const century = year.length === 4 ? '' : Number(year) < CENTURY_PIVOT ? '20' : '19';
  const number = /^\d/.test(month)
    ? month
    : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const date = `${century}${year}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`;
  const epochMs = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : NaN;
  return !Number.isNaN(epochMs) && instantAt(epochMs).startsWith(date) ? date : undefined;
}

export function datesOf(text: string): Map<DateOrder, string> {
  return readingsOf(text).dates;
}

export function isDateLike(text: string): boolean {
  return datesOf(text).size > 0;
}

/** A date with its year first, or with a month's name, needs no order and proves nothing of the others. */
export function needsOrder(text: string): boolean {
  return !/^\d{4}/.test(text) && /^\d\d?[-/. ]+\d/.test(plain(text));
}

export function hasShortYearBesideName(text: string): boolean {
  return /^\d\d?\W+[a-z]{3,9}\W+\d\d(?!\d)/i.test(text);
}

function read(text: string, order: DateOrder | undefined): Result<{ date: string; time?: string }, string> {
  const { dates, time, hasShortYear } = readingsOf(text);
  const [only, other] = new Set(dates.values());
  if (only === undefined)
    return fail(/^\d{5}([.,]\d+)?$/.test(text) ? `${EXPECTED}. ${DAY_NUMBER}` : EXPECTED);
  const isNumeric = needsOrder(text);
  if (!isNumeric && !(hasShortYear && dates.has('ymd'))) return ok({ date: only, time });
  const choices = [...dates].map(([name, date]) => `--date-order ${name} reads ${date}`).join(', ');
  const chosen = isNumeric || order === 'ymd' ? order : 'dmy';
  if (!chosen) return other === undefined ? ok({ date: only, time }) : fail(`is ambiguous: ${choices}`);
  const date = dates.get(chosen);
  return date === undefined
    ? fail(
        `is not a date in the order ${chosen}, in which the file is read. Mend it, unless all are otherwise: ${choices}`,
      )
    : ok({ date, time });
}

/** A spreadsheet may add midnight to a date. Any other time would be lost. */
export function readDate(text: string, order: DateOrder | undefined): Result<string, string> {
  return read(text, order).flatMap(({ date, time = '0:00' }) =>
    isoTime(time)?.match(/^00:00(:00([.,]0+)?)?Z?$/)
      ? ok(date)
      : fail('must be a date without a time of day'),
  );
}

export function readInstant(
  text: string,
  order: DateOrder | undefined,
  zone: string,
): Result<Instant, string> {
  return read(text, order).flatMap(({ date, time = '0:00' }) => {
    const moment = DateTime.fromISO(`${date}T${isoTime(time) ?? time}`, { zone });
    return moment.isValid ? parseInstant(moment.toJSDate()) : fail(EXPECTED);
  });
}

function isoTime(text: string): string | undefined {
  const [, hours, minutes = '', seconds = '', half, offset = ''] = TIME.exec(text) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, '0')}:${minutes}${seconds}${offset.replace(/^[a-z]+$/i, 'Z')}`;
}
