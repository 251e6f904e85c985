// How each kind of calculator field is read from a request.
import { Field, is, OptionalField, type Rule } from '@daybook/contract';
import {
  type DecimalInput,
  type FieldError,
  formatDecimal,
  type InstantInput,
  type MoneyInput,
  type MoneyJson,
  ok,
} from '@daybook/kernel';
import {
  type FieldKind,
  type FieldValues,
  PERIOD_BASES,
  type Range,
  RANGE_TYPES,
  STEP_BOUNDARIES,
  type StepBoundary,
} from '../domain/calculators/fields';
import { parameterNameRule } from './parameters';

const MAX_LISTED = 1000;
const BOUNDARY_ALIASES = { LOWER: 'EXCLUSIVE', UPPER: 'INCLUSIVE' } as const;

const money = is.refined(is.money, (value) => ok(value.toJSON()));
export const decimalText = is.refined(is.decimal, (value) => ok(formatDecimal(value)));

/** A decimal, a date or a time of day. Which one it must be is known only with the range type. */
const rangeEnd: Rule<string> = {
  schema: { type: ['string', 'number'], examples: ['100', '2024-06-01', '18:00'] },
  read(value) {
    const decimal = decimalText.read(value);
    return decimal.ok || typeof value !== 'string' ? decimal : is.text.read(value);
  },
};

class PricePointBody {
  @Field(is.refined(is.notNegative, (value) => ok(formatDecimal(value))))
  readonly quantity!: string;

  @Field(money)
  readonly price!: MoneyJson;
}

class RangeBody {
  @OptionalField(rangeEnd, 'Inclusive. Open if left out.')
  readonly from?: string;

  @OptionalField(rangeEnd, 'Exclusive. Open if left out.')
  readonly to?: string;

  @OptionalField(
    is.listOf(is.text, { min: 1, max: MAX_LISTED }),
    'In a `TEXT` or `WEEKDAY` range, instead of the ends.',
  )
  readonly values?: readonly string[];

  @Field(is.id)
  readonly calculator!: string;

  static check({ from, to, values }: RangeBody): FieldError[] {
    return values && (from ?? to) !== undefined
      ? [{ field: 'values', message: 'cannot be given together with from or to' }]
      : [];
  }
}

const point = is.refined(is.object(PricePointBody), ({ quantity, price }) => ok({ quantity, price }));

const range = is.refined(is.object(RangeBody), ({ from = null, to = null, values, calculator }) =>
  ok<Range>(values ? { values, calculator } : { from, to, calculator }),
);

export const FIELD_RULES: { readonly [Kind in FieldKind]: Rule<FieldValues[Kind]> } = {
  money,
  decimal: decimalText,
  boolean: is.boolean,
  date: is.date,
  instant: is.instant,
  timeZone: is.timeZone,
  parameterName: parameterNameRule,
  calculatorName: is.id,
  periodBasis: is.oneOf(PERIOD_BASES),
  stepBoundary: is.refined(is.oneOf([...STEP_BOUNDARIES, 'LOWER', 'UPPER'] as const), (given) =>
    ok(given === 'LOWER' || given === 'UPPER' ? BOUNDARY_ALIASES[given] : given),
  ),
  rangeType: is.oneOf(RANGE_TYPES),
  points: is.listOf(point, { min: 1, max: MAX_LISTED }),
  ranges: is.listOf(range, { min: 1, max: MAX_LISTED }),
};

/** What a caller in code may pass for a field of each kind. */
export interface FieldInputs extends Pick<
  FieldValues,
  'boolean' | 'date' | 'timeZone' | 'parameterName' | 'calculatorName' | 'periodBasis' | 'rangeType'
> {
  readonly money: MoneyInput;
  readonly decimal: DecimalInput;
  readonly instant: InstantInput;
  readonly stepBoundary: StepBoundary | keyof typeof BOUNDARY_ALIASES;
  readonly points: readonly { readonly quantity: DecimalInput; readonly price: MoneyInput }[];
  readonly ranges: readonly (
    | { readonly from?: DecimalInput | null; readonly to?: DecimalInput | null; readonly calculator: string }
    | { readonly values: readonly string[]; readonly calculator: string }
  )[];
}
