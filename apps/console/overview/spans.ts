import { dateOf, type Days, daysText, dayText, localTime, monthText, today } from '../ui/time';

export const RANGES = { day: '14 days', week: '12 weeks', month: '12 months' };
const COUNTS = { day: 14, week: 12, month: 12 };

export type Unit = keyof typeof RANGES;

export interface Span extends Days {
  readonly label: string;
  readonly tick: string;
}

/** The latest days, weeks from Monday or months on the user's calendar. The last one ends today. */
export function spansOf(unit: Unit, last = today()): Span[] {
  return Array.from({ length: COUNTS[unit] }, (_, index) => {
    const start = localTime(last)
      .startOf(unit)
      .minus({ [unit]: COUNTS[unit] - 1 - index });
    const [from, end] = [dateOf(start.toMillis()), dateOf(start.endOf(unit).toMillis())];
    const days = { from, to: end < last ? end : last };
    return { ...days, label: daysText(days), tick: unit === 'month' ? monthText(from) : dayText(from) };
  });
}
