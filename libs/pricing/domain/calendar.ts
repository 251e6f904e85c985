import { type Budget, DAY_MS, epochMsOf, parseInstant, type Result, zoneOffsetAt } from '@daybook/kernel';

/** No zone has changed its clocks twice within this time, so equal offsets at its ends mean no change between. */
const STRETCH_MS = 5 * DAY_MS;
const STEPS_PER_OFFSET = 8;
const STEPS_PER_PARSE = 4;

/** A date, which is the same in every time zone and is kept as its midnight in UTC, or an instant. */
export interface Moment {
  readonly epochMs: number;
  readonly isDate: boolean;
}

export function startOfDay(ms: number): number {
  return Math.floor(ms / DAY_MS) * DAY_MS;
}

/**
 * Dates and time zones for one calculation, which asks the same of them many times. A local time is a number: the
 * milliseconds of the instant at which UTC shows the same date and time.
 */
export class Calendar {
  private readonly moments = new Map<unknown, Result<Moment, string>>();
  private readonly offsets = new Map<string, Map<number, number>>();

  constructor(private readonly budget: Budget) {}

  /** Takes any ISO 8601 spelling. */
  parse(value: unknown): Result<Moment, string> {
    const known = this.moments.get(value);
    if (known) return known;
    this.budget.spend(STEPS_PER_PARSE);
    const isDate = typeof value === 'string' && !/t/i.test(value);
    const moment = parseInstant(value).map((instant) => ({ epochMs: epochMsOf(instant), isDate }));
    this.moments.set(value, moment);
    return moment;
  }

  localTime({ epochMs, isDate }: Moment, timeZone: string): number {
    return isDate ? epochMs : epochMs + this.offsetAt(epochMs, timeZone);
  }

  /** A date begins at its midnight, or when the clocks skip that. */
  instantOf({ epochMs, isDate }: Moment, timeZone: string): number {
    if (!isDate) return epochMs;
    let instant = epochMs - DAY_MS;
    while (instant + this.offsetAt(instant, timeZone) < epochMs)
      instant = this.steadyUntil(instant, epochMs - this.offsetAt(instant, timeZone), timeZone);
    return instant;
  }

  offsetAt(epochMs: number, timeZone: string): number {
    if (timeZone === 'UTC') return 0;
    const start = Math.floor(epochMs / STRETCH_MS) * STRETCH_MS;
    const shift = this.shiftIn(start, timeZone);
    return this.lookUp(epochMs < shift ? start : start + STRETCH_MS, timeZone);
  }

  /** The first instant after `from` at which the clocks change, or else `limit`. */
  steadyUntil(from: number, limit: number, timeZone: string): number {
    if (timeZone === 'UTC') return limit;
    for (let start = Math.floor(from / STRETCH_MS) * STRETCH_MS; start < limit; start += STRETCH_MS) {
      const shift = this.shiftIn(start, timeZone);
      if (shift > from && shift < limit) return shift;
    }
    return limit;
  }

  /** When the clocks change in the stretch from `start`, which is at a whole second; else infinity. */
  private shiftIn(start: number, timeZone: string): number {
    const offset = this.lookUp(start, timeZone);
    let [before, after] = [start, start + STRETCH_MS];
    if (this.lookUp(after, timeZone) === offset) return Infinity;
    while (after - before > 1000) {
      const middle = before + Math.floor((after - before) / 2000) * 1000;
      if (this.lookUp(middle, timeZone) === offset) before = middle;
      else after = middle;
    }
    return after;
  }

  private lookUp(epochMs: number, timeZone: string): number {
    const offsets = this.offsets.get(timeZone) ?? new Map<number, number>();
    const known = offsets.get(epochMs);
    if (known !== undefined) return known;
    this.budget.spend(STEPS_PER_OFFSET);
    const offset = zoneOffsetAt(epochMs, timeZone);
    this.offsets.set(timeZone, offsets.set(epochMs, offset));
    return offset;
  }
}
