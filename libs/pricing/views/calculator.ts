import { schema, type Schema, type Shown } from '@daybook/contract';
import type { Calculator } from '../domain/calculator';
import {
  type FieldKind,
  type Fields,
  type FieldValues,
  PERIOD_BASES,
  type PricePoint,
  type Range,
  RANGE_TYPES,
  STEP_BOUNDARIES,
} from '../domain/calculators/fields';
import {
  CALCULATOR_TYPE_NAMES,
  CALCULATOR_TYPES,
  type CalculatorTypeName,
  type FieldSpecsOf,
} from '../domain/calculators/types';
import { INTERPRETATIONS } from '../domain/events';
import { PARAMETER_KINDS, type ParameterInfo, withUnit } from '../domain/parameter-info';

const { text, instant, money, decimal, nullable, list } = schema;

export const interpretationSchema = schema.oneOf(INTERPRETATIONS);

export const parameterInfos = list(
  schema.of<ParameterInfo>(
    'ParameterInfo',
    {
      name: text,
      kind: schema.oneOf(PARAMETER_KINDS),
      values: list(text),
      unit: text,
    },
    ['unit'],
  ),
);

const range = schema.named<Range>('Range', {
  anyOf: [
    schema.shape({ from: nullable(text), to: nullable(text), calculator: text }).json,
    schema.shape({ values: list(text), calculator: text }).json,
  ],
});

const FIELD_SCHEMAS: { readonly [Kind in FieldKind]: Schema<FieldValues[Kind]> } = {
  money,
  decimal,
  instant,
  boolean: schema.boolean,
  date: schema.date,
  timeZone: text,
  parameterName: text,
  calculatorName: text,
  periodBasis: schema.oneOf(PERIOD_BASES),
  stepBoundary: schema.oneOf(STEP_BOUNDARIES),
  rangeType: schema.oneOf(RANGE_TYPES),
  points: list(schema.of<PricePoint>('PricePoint', { quantity: decimal, price: money })),
  ranges: list(range),
};

const summary = {
  id: text,
  name: text,
  type: schema.oneOf(CALCULATOR_TYPE_NAMES),
  interpretation: interpretationSchema,
  /** Its own, or that of the calculators under it. */
  unit: nullable(text),
  description: text,
  formula: text,
  /** Those that it reads. Converting to another interpretation also takes `quantity`. */
  parameters: parameterInfos,
};
type CalculatorSummary = { readonly [Key in keyof typeof summary]: Shown<(typeof summary)[Key]> };

export type CalculatorView = {
  [Type in CalculatorTypeName]: CalculatorSummary & { readonly type: Type } & Fields<FieldSpecsOf<Type>>;
}[CalculatorTypeName];

export const calculatorViewSchema = schema.named<CalculatorView>('CalculatorView', {
  oneOf: CALCULATOR_TYPE_NAMES.map((type) => {
    const fields = Object.entries(CALCULATOR_TYPES[type].fields);
    return schema.shape({
      ...summary,
      type: schema.oneOf([type]),
      ...Object.fromEntries(fields.map(([name, { kind }]) => [name, FIELD_SCHEMAS[kind]])),
    }).json;
  }),
});

export function calculatorView({ definition, pricing, unit }: Calculator): CalculatorView {
  const { calculatorId: id, name, type, interpretation, fields } = definition;
  const { description, expression } = pricing;
  const parameters = withUnit(pricing.parameters, unit);
  const formula = `f(${parameters.map((one) => one.name).join(', ')}) = ${expression}`;
  return {
    id,
    name,
    type,
    interpretation,
    unit,
    description,
    formula,
    parameters,
    ...fields,
  } as CalculatorView;
}
