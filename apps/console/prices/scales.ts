import type { ParameterKind } from '../api/views';
import { Exact } from '../ui/exact';
import { decimalText } from '../ui/format';
import { clockText, dateText, DAY_MS, dayText, instantText } from '../ui/time';

/** Lays the values of one kind of parameter along a line. */
export interface Scale {
  /** Not finite for a text that is no such value. */
  readonly place: (text: string) => Exact;
  readonly text: (place: Exact) => string;
  readonly label: (place: Exact) => string;
  readonly tick: (place: number) => string;
  /** The distance between samples that covers a length in a few dozen of them. */
  readonly step: (length: Exact) => Exact;
  /** How many steps may lie between ticks, for the ticks to be round. */
  readonly strides: readonly number[];
}

const MINUTE_MS = 60_000;
const MOST_STEPS = 60;
const MOST_TICKS = 7;
const MOST_LANDMARKS = 60;

const NUMBERS: Scale = {
  place: (text) => new Exact(/^-?\d{1,24}(\.\d{1,10})?$/.test(text) ? text : NaN),
  text: (place) => place.toFixed(),
  label: (place) => decimalText(place.toFixed()),
  tick: (place) => decimalText(new Exact(place).toFixed()),
  strides: [1, 2, 5, 10],
  step(length) {
    // From ten up, whole numbers: most quantities are counts.
    const least = Exact.max(length.div(MOST_STEPS), length.gte(10) ? 1 : '1e-10');
    const power = Exact.pow(10, least.e);
    return power.times([1, 2, 5].find((factor) => power.times(factor).gte(least)) ?? 10);
  },
};

type Format = (wallClock: string) => string;

/** Places count the minutes or days of a clock that never changes, so that samples fall on round times. */
const wallClockAt = (milliseconds: number): string => new Date(milliseconds).toISOString().slice(0, 16);
const timeOfDay: Format = (wallClock) => wallClock.slice(11);

function timeScale(
  unitMs: number,
  parse: (text: string) => number,
  text: Format,
  label: Format,
  tick: Format,
): Scale {
  return {
    place: (value) => new Exact(parse(value) / unitMs),
    text: (place) => text(wallClockAt(place.toNumber() * unitMs)),
    label: (place) => label(wallClockAt(place.toNumber() * unitMs)),
    tick: (place) => tick(wallClockAt(place * unitMs)),
    step: (length) => length.div(48).ceil(),
    strides: [1, 2, 4, 8],
  };
}

export const SCALES: Partial<Record<ParameterKind, Scale>> = {
  DECIMAL: NUMBERS,
  MONEY: NUMBERS,
  DATE: timeScale(DAY_MS, Date.parse, (wallClock) => wallClock.slice(0, 10), dateText, dayText),
  TIME: timeScale(MINUTE_MS, (time) => Date.parse(`1970-01-01T${time}Z`), timeOfDay, timeOfDay, timeOfDay),
  INSTANT: timeScale(
    MINUTE_MS,
    (time) => Date.parse(`${time}Z`),
    String,
    instantText,
    (wallClock) => `${dayText(wallClock)} ${clockText(wallClock)}`,
  ),
};

export interface Span {
  readonly from: string;
  readonly to: string;
}

export interface Samples {
  readonly ticks: readonly number[];
  /** Even steps, the span's end, and the landmarks within the span, in order. */
  readonly places: readonly Exact[];
}

/** Undefined unless the span ends after it starts. */
export function samplesOf(scale: Scale, span: Span, landmarks: readonly string[]): Samples | undefined {
  const [from, to] = [scale.place(span.from), scale.place(span.to)];
  if (!from.lt(to)) return undefined;
  const step = scale.step(to.minus(from));
  const length = to.minus(from).divToInt(step).toNumber() + 1;
  const grid = Array.from({ length }, (_, index) => from.plus(step.times(index)));
  const within = landmarks.map(scale.place).filter((place) => place.gt(from) && place.lt(to));
  const all = [...grid, to, ...within.slice(0, MOST_LANDMARKS)].sort((a, b) => a.comparedTo(b));
  const stride = scale.strides.find((steps) => length <= steps * MOST_TICKS) ?? length;
  const ticks = grid.filter((_, index) => index % stride === 0).map((place) => place.toNumber());
  return { ticks, places: all.filter((place, index) => !all[index - 1]?.eq(place)) };
}
