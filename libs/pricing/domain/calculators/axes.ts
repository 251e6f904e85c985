// Numbers, dates and times of day all become positions on a line, so that one kind of range serves them.
import { fail, ok, parseDate, parseDecimal, type Result } from '@daybook/kernel';
import { startOfDay } from '../calendar';
import { Fraction } from '../fraction';
import type { ParameterKind } from '../parameter-info';
import { asNumber, asQuantity, type Parameters, QUANTITY } from '../parameters';
import type { RangeType } from './fields';

export interface Axis {
  readonly kind: ParameterKind;
  /** Set where the line is a circle: its length. A range may then wrap, and has no open end. */
  readonly period?: Fraction;
  /** Set where the line is one of time, which is counted in milliseconds: the position of a local time. */
  readonly positionAt?: (localTime: number) => Fraction;
  end(text: string): Result<Fraction, string>;
  selector(parameters: Parameters, name: string, timeZone: string): Result<Fraction>;
}

const TIME_OF_DAY = /^(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?|24:00(:00)?)$/;
/** ISO 8601 lets a time that starts with a T do without colons and minutes. */
const MARKED_TIME = /^T(\d\d)(?::?(\d\d)(?::?(\d\d(?:\.\d+)?))?)?$/i;
const SECOND = Fraction.of(1000n);

const whole = (ms: number): Fraction => Fraction.of(BigInt(ms));
const timeOfDayAt = (localTime: number): Fraction => whole(localTime - startOfDay(localTime));

function sinceMidnight(time: string): Fraction {
  const [hours = '0', minutes = '0', seconds = '0'] = time.split(':');
  return Fraction.of(BigInt(hours) * 3600n + BigInt(minutes) * 60n)
    .plus(Fraction.of(seconds))
    .times(SECOND);
}

function withColons(text: string): string {
  const pointed = text.replace(',', '.');
  const [marked, hours = '', minutes = '00', seconds = '00'] = MARKED_TIME.exec(pointed) ?? [];
  return marked ? `${hours}:${minutes}:${seconds}` : pointed;
}

function timeOfDay(parameters: Parameters, name: string, timeZone: string): Result<Fraction> {
  return parameters.read(name, (value) => {
    const text = typeof value === 'string' ? withColons(value) : '';
    if (TIME_OF_DAY.test(text)) return ok(text.startsWith('24') ? Fraction.ZERO : sinceMidnight(text));
    const moment = parameters.calendar.parse(value);
    // A bare date would pass for its midnight, and get a rate that nobody meant.
    return moment.ok && !moment.value.isDate
      ? ok(timeOfDayAt(parameters.calendar.localTime(moment.value, timeZone)))
      : fail('must be a time of day such as "18:30", or an instant');
  });
}

export const AXES: Readonly<Record<Exclude<RangeType, 'TEXT' | 'WEEKDAY'>, Axis>> = {
  NUMERIC: {
    kind: 'DECIMAL',
    end: (text) => parseDecimal(text).map((decimal) => Fraction.of(decimal)),
    selector: (parameters, name) => parameters.read(name, name === QUANTITY ? asQuantity : asNumber),
  },
  DATE: {
    kind: 'DATE',
    positionAt: whole,
    end: (text) => parseDate(text).map((date) => whole(Date.parse(date))),
    selector: (parameters, name, timeZone) => parameters.day(name, timeZone).map(whole),
  },
  TIME: {
    kind: 'TIME',
    period: sinceMidnight('24:00'),
    positionAt: timeOfDayAt,
    end: (text) =>
      TIME_OF_DAY.test(text) ? ok(sinceMidnight(text)) : fail('must be a time of day such as "18:30"'),
    selector: timeOfDay,
  },
};
