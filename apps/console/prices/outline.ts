import type { CalculatorView, ParameterInfo } from '../api/views';
import { Exact } from '../ui/exact';
import { addDays, minuteOf, today } from '../ui/time';
import { SCALES, type Span } from './scales';

/** The values of a parameter at which a calculator's price starts, ends or turns, in order. */
export function landmarksOf(calculator: CalculatorView, { name, kind }: ParameterInfo): string[] {
  const scale = SCALES[kind];
  if (!scale || name !== calculator.parameters[0]?.name) return [];
  return [...new Set(turningPoints(calculator))]
    .filter((text) => scale.place(text).isFinite())
    .sort((a, b) => scale.place(a).comparedTo(scale.place(b)));
}

function turningPoints(calculator: CalculatorView): string[] {
  switch (calculator.type) {
    case 'STEP_FUNCTION':
      return [0, 1, 2, 3, 4, 5, 6].map((steps) => Exact.mul(calculator.stepSize, steps).toFixed());
    case 'DISCRETE_POINTS':
      return calculator.points.map(({ quantity }) => quantity);
    case 'DAILY_INCREMENT':
      return [calculator.startDate];
    case 'CONTINUOUS_LINEAR_TIME':
      return [minuteOf(calculator.startTime), minuteOf(calculator.endTime)];
    case 'COMPOSITE':
      return calculator.ranges.flatMap((range) =>
        'values' in range ? [] : [range.from ?? [], range.to ?? []].flat(),
      );
    default:
      return [];
  }
}

/** A stretch of the parameter that shows the calculator's shape. */
export function defaultSpan(calculator: CalculatorView, parameter: ParameterInfo): Span {
  const landmarks = landmarksOf(calculator, parameter);
  const [first, last] = [landmarks[0], landmarks.at(-1)];
  switch (parameter.kind) {
    case 'TIME':
      return { from: '00:00', to: '23:59' };
    case 'DATE':
      return { from: first ?? today(), to: addDays(last ?? today(), 30) };
    case 'INSTANT':
      return { from: first ?? minuteOf(today()), to: last ?? minuteOf(addDays(today(), 2)) };
    default: {
      // A composite's last range often has no end.
      const end = Exact.mul(last ?? 0, calculator.type === 'COMPOSITE' ? 2 : 1);
      return { from: '0', to: end.gt(0) ? end.toFixed() : parameter.kind === 'MONEY' ? '300' : '30' };
    }
  }
}

/** For each parameter that has one, a value at which the calculator has a price. */
export function startingTexts(calculator: CalculatorView): Map<string, string> {
  return new Map(
    calculator.parameters.flatMap((parameter): [string, string][] => {
      const landmarks = landmarksOf(calculator, parameter);
      // Never the last of several, which may be a range's end and so lie outside it.
      const start = landmarks[Math.floor((landmarks.length - 1) / 2)];
      return start === undefined ? [] : [[parameter.name, start === '0' ? '1' : start]];
    }),
  );
}
