import { accumulate, DAY_MS, fail, ok, quoted, type Result, textKey } from '@daybook/kernel';
import { startOfDay } from '../calendar';
import { Fraction } from '../fraction';
import { parameter, type ParameterInfo } from '../parameter-info';
import { jsonOf, type Parameters, type Reading } from '../parameters';
import { lastWhere } from '../search';
import type { Axis } from './axes';
import { invalidCalculator } from './calculator-type';
import { type Range, type SpanRange, type TextRange, WEEKDAYS } from './fields';

export interface Choice {
  readonly calculator: string;
  /** Where the range ends, or null if it never does. Left out for a range of single values. */
  readonly to?: Fraction | null;
}

/** How a composite finds the range that holds its selector. */
export interface Selection {
  readonly selector: ParameterInfo;
  /** Undefined if no range holds it. */
  choose(parameters: Parameters): Result<Choice | undefined>;
}

interface Span extends Choice {
  readonly from: Fraction | null;
  readonly to: Fraction | null;
  readonly range: SpanRange;
}

export function showRange(range: Range): string {
  return 'values' in range
    ? `{${range.values.map(quoted).join(', ')}}`
    : `[${range.from ?? '−∞'}, ${range.to ?? '∞'})`;
}

const asText: Reading<string> = (value) => {
  const text = textKey(jsonOf(value));
  return text === undefined ? fail('must be text') : ok(text);
};

export function selectByText(name: string, ranges: readonly TextRange[]): Result<Selection> {
  return byValue(ranges).map((rangeOf) => ({
    selector: parameter(name, 'TEXT', [...rangeOf.keys()]),
    choose: (parameters) => parameters.read(name, asText).map((text) => rangeOf.get(text)),
  }));
}

export function selectByWeekday(
  name: string,
  ranges: readonly TextRange[],
  timeZone: string,
): Result<Selection> {
  return byValue(ranges).map((rangeOf) => {
    const fromMonday = WEEKDAYS.map((weekday) => rangeOf.get(weekday));
    const rangeAt = (localTime: number): TextRange | undefined =>
      fromMonday[(new Date(localTime).getUTCDay() + 6) % 7];
    return {
      selector: parameter(name, 'DATE'),
      choose: (parameters) =>
        parameters.day(name, timeZone).map((day) => {
          const range = rangeAt(day);
          parameters.noteChoice(name, {
            timeZone,
            holdsUntil: (time) => (rangeAt(time) === range ? startOfDay(time) + DAY_MS : time),
          });
          return range;
        }),
    };
  });
}

export function selectOnAxis(
  name: string,
  ranges: readonly SpanRange[],
  axis: Axis,
  timeZone: string,
): Result<Selection> {
  const { kind, positionAt } = axis;
  return accumulate(ranges, (range) => spansOf(range, axis))
    .flatMap((spans) => inOrder(spans.flat()))
    .map((spans) => ({
      selector: parameter(name, kind),
      choose: (parameters) =>
        axis.selector(parameters, name, timeZone).map((position) => {
          const span = spanAt(spans, position);
          if (span && positionAt) {
            parameters.noteChoice(name, {
              timeZone,
              holdsUntil: (time) => time + remainingIn(spans, span.range, positionAt(time)),
            });
          }
          return span;
        }),
    }));
}

function byValue(ranges: readonly TextRange[]): Result<Map<string, TextRange>> {
  const rangeOf = new Map<string, TextRange>();
  for (const range of ranges) {
    for (const value of range.values) {
      if ((rangeOf.get(value) ?? range) !== range)
        return invalidCalculator(`The value ${quoted(value)} is in more than one range.`);
      rangeOf.set(value, range);
    }
  }
  return ok(rangeOf);
}

function spanAt(spans: readonly Span[], position: Fraction): Span | undefined {
  const span = spans[lastWhere(spans, ({ from }) => !from || !position.isBelow(from))];
  return span && isBefore(position, span.to) ? span : undefined;
}

/** The milliseconds from a position to the end of its span. None unless that is a span of the range. */
function remainingIn(spans: readonly Span[], range: SpanRange, position: Fraction): number {
  const span = spanAt(spans, position);
  if (span?.range !== range) return 0;
  return span.to ? Number(span.to.minus(position).ceil()) : Infinity;
}

/** A range that wraps is cut in two. */
function spansOf(range: SpanRange, axis: Axis): Result<Span[]> {
  const positionOf = (end: string | null): Fraction | null => (end === null ? null : axis.end(end).orThrow());
  const span = {
    from: positionOf(range.from),
    to: positionOf(range.to),
    calculator: range.calculator,
    range,
  };
  const wraps = axis.period && isBefore(span.to, span.from);
  const pieces = wraps
    ? [
        { ...span, to: axis.period },
        { ...span, from: Fraction.ZERO },
      ]
    : [span];
  const spans = pieces.filter(({ from, to }) => isBefore(from, to));
  return spans.length > 0
    ? ok(spans)
    : invalidCalculator(`The range ${showRange(range)} must end after it starts.`);
}

function inOrder(spans: readonly Span[]): Result<Span[]> {
  const sorted = spans.toSorted((a, b) => (!a.from || (b.from && a.from.isBelow(b.from)) ? -1 : 1));
  for (const [index, span] of sorted.entries()) {
    const previous = sorted[index - 1];
    if (previous && isBefore(span.from, previous.to))
      return invalidCalculator(
        `The ranges ${showRange(previous.range)} and ${showRange(span.range)} overlap.`,
      );
  }
  return ok(sorted);
}

/** An open start is before everything, and everything is before an open end. */
function isBefore(start: Fraction | null, end: Fraction | null): boolean {
  return !start || !end || start.isBelow(end);
}
