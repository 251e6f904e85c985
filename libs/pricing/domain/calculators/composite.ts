import { type FieldError, ok, quoted, type Result } from '@daybook/kernel';
import { Fraction } from '../fraction';
import { mergeParameters } from '../parameter-info';
import { type Parameters, QUANTITY } from '../parameters';
import { AXES } from './axes';
import {
  checkOneCurrency,
  defineCalculatorType,
  outOfRange,
  type PriceFunction,
  type Units,
} from './calculator-type';
import { type Range, type RangeType, WEEKDAYS } from './fields';
import {
  type Choice,
  selectByText,
  selectByWeekday,
  type Selection,
  selectOnAxis,
  showRange,
} from './selection';
import { sumOfRuns, sumOver, upTo } from './sums';

const STEPS_PER_CHOICE = 1;

export const composite = defineCalculatorType({
  fields: {
    rangeSelector: { kind: 'parameterName', about: 'the parameter that picks the range' },
    rangeType: { kind: 'rangeType', about: 'what the ranges are made of', fallback: 'NUMERIC' },
    timeZone: { kind: 'timeZone', about: 'the time zone of its dates and times', fallback: 'UTC' },
    ranges: { kind: 'ranges', about: 'each with the calculator that prices it' },
  },

  normalise: (fields) =>
    fields.rangeType === 'WEEKDAY' ? { ...fields, ranges: fields.ranges.map(inCapitals) } : fields,

  check: ({ rangeType, ranges }) =>
    ranges.flatMap((range, index) => rangeErrors(`ranges[${index}]`, range, rangeType)),

  parts: ({ ranges }) => ranges.map(({ calculator }) => calculator),

  build({ rangeSelector, rangeType, timeZone, ranges }, partNamed) {
    const selection = selectionOf(rangeSelector, rangeType, ranges, timeZone);
    if (!selection.ok) return selection;
    const parts = [...new Set(ranges.map(({ calculator }) => partNamed(calculator)))];
    const { kind } = selection.value.selector;
    const clock = kind === 'DATE' || kind === 'TIME' ? ` in ${timeZone}` : '';
    // A part that counts days must see the date that picked its range.
    const handDown = (parameters: Parameters): Parameters =>
      kind === 'DATE' ? parameters.withDateIn(rangeSelector, timeZone) : parameters;
    return checkOneCurrency(parts).map(() => ({
      currency: parts.find(({ currency }) => currency !== null)?.currency ?? null,
      parameters: mergeParameters([
        selection.value.selector,
        ...parts.flatMap(({ parameters }) => parameters),
      ]),
      description: `The price of the calculator whose range holds ${rangeSelector}${clock}`,
      expression: ranges
        .map((range) => `${quoted(range.calculator)} if ${rangeSelector} ∈ ${showRange(range)}`)
        .join('; '),
      spansPeriod: parts.some(({ spansPeriod }) => spansPeriod),
      ...delegating(selection.value, partNamed, handDown),
    }));
  },
});

function inCapitals(range: Range): Range {
  return 'values' in range ? { ...range, values: range.values.map((value) => value.toUpperCase()) } : range;
}

function selectionOf(
  name: string,
  type: RangeType,
  ranges: readonly Range[],
  timeZone: string,
): Result<Selection> {
  const listed = ranges.filter((range) => 'values' in range);
  if (type === 'TEXT') return selectByText(name, listed);
  if (type === 'WEEKDAY') return selectByWeekday(name, listed, timeZone);
  return selectOnAxis(
    name,
    ranges.filter((range) => 'from' in range),
    AXES[type],
    timeZone,
  );
}

function delegating(
  selection: Selection,
  partNamed: (name: string) => PriceFunction,
  handDown: (parameters: Parameters) => Parameters,
): Pick<PriceFunction, 'price' | 'sum'> {
  const { name } = selection.selector;
  const choose = (parameters: Parameters): Result<Choice> => {
    parameters.budget.spend(STEPS_PER_CHOICE);
    return selection
      .choose(parameters)
      .flatMap((choice) => (choice ? ok(choice) : outOfRange(parameters, name, 'is in no range')));
  };
  const unitsHeld = ({ to }: Choice, rest: Units): Units => {
    if (name !== QUANTITY || to === null) return rest;
    return upTo(rest, to ? to.ceil() - 1n : rest.first);
  };
  return {
    price: (parameters) =>
      choose(parameters).flatMap(({ calculator }) => partNamed(calculator).price(handDown(parameters))),
    sum: (parameters, units) =>
      sumOfRuns(parameters.budget, units, (rest) =>
        choose(parameters.withQuantity(Fraction.of(rest.first))).flatMap((choice) => {
          const run = unitsHeld(choice, rest);
          return sumOver(partNamed(choice.calculator), handDown(parameters), run).map((sum) => ({
            last: run.last,
            sum,
          }));
        }),
      ),
  };
}

function rangeErrors(path: string, range: Range, rangeType: RangeType): FieldError[] {
  if (rangeType === 'TEXT' || rangeType === 'WEEKDAY') {
    const field = `${path}.values`;
    if (!('values' in range)) return [{ field, message: `is required in a ${rangeType} range` }];
    return rangeType === 'TEXT' || range.values.every((value) => WEEKDAYS.includes(value))
      ? []
      : [{ field, message: `must each be one of ${WEEKDAYS.join(', ')}` }];
  }
  if ('values' in range)
    return [{ field: `${path}.values`, message: `is not a field of a ${rangeType} range` }];
  const axis = AXES[rangeType];
  return (['from', 'to'] as const).flatMap((key) => {
    const [field, end] = [`${path}.${key}`, range[key]];
    if (end === null) return axis.period ? [{ field, message: `is required in a ${rangeType} range` }] : [];
    const read = axis.end(end);
    return read.ok ? [] : [{ field, message: read.error }];
  });
}
