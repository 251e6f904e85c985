import { invariant } from '@daybook/kernel';
import type { CalculatorType } from './calculator-type';
import { composite } from './composite';
import { continuousLinearTime } from './continuous-linear-time';
import { dailyIncrement } from './daily-increment';
import { discretePoints } from './discrete-points';
import type { FieldSpec } from './fields';
import { overPeriod } from './over-period';
import { percentage } from './percentage';
import { simpleFixed } from './simple-fixed';
import { simpleInterest } from './simple-interest';
import { stepFunction } from './step-function';

/** A new type is a file in this folder and a line here. Validation, views and OpenAPI follow from its fields. */
const TYPES = {
  SIMPLE_FIXED: simpleFixed,
  STEP_FUNCTION: stepFunction,
  DISCRETE_POINTS: discretePoints,
  DAILY_INCREMENT: dailyIncrement,
  CONTINUOUS_LINEAR_TIME: continuousLinearTime,
  SIMPLE_INTEREST: simpleInterest,
  PERCENTAGE: percentage,
  COMPOSITE: composite,
  OVER_PERIOD: overPeriod,
};

export type CalculatorTypeName = keyof typeof TYPES;
export type FieldSpecsOf<Name extends CalculatorTypeName> = (typeof TYPES)[Name]['fields'];

export const CALCULATOR_TYPES: Readonly<Record<CalculatorTypeName, CalculatorType>> = TYPES;
export const CALCULATOR_TYPE_NAMES = Object.keys(TYPES) as CalculatorTypeName[];

/** A field of one or more types. Types that share a name share its kind. */
export interface TypeField {
  readonly name: string;
  readonly spec: FieldSpec;
  readonly types: readonly CalculatorTypeName[];
}

export const TYPE_FIELDS: readonly TypeField[] = [
  ...new Map(Object.values(CALCULATOR_TYPES).flatMap(({ fields }) => Object.entries(fields))),
].map(([name, spec]) => {
  const types = CALCULATOR_TYPE_NAMES.filter((type) => name in CALCULATOR_TYPES[type].fields);
  invariant(
    types.every((type) => CALCULATOR_TYPES[type].fields[name]?.kind === spec.kind),
    `the field ${name} is of one kind in every calculator type`,
  );
  return { name, spec, types };
});
