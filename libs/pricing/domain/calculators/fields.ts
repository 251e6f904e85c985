// The kinds of field that calculator types are made of. The API's rules and schemas are derived from these.
import type { Instant, MoneyJson } from '@daybook/kernel';

export const STEP_BOUNDARIES = ['EXCLUSIVE', 'INCLUSIVE'] as const;
export type StepBoundary = (typeof STEP_BOUNDARIES)[number];

export const RANGE_TYPES = ['NUMERIC', 'DATE', 'TIME', 'TEXT', 'WEEKDAY'] as const;
export type RangeType = (typeof RANGE_TYPES)[number];

export const WEEKDAYS: readonly string[] = ['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'];

export const PERIOD_BASES = ['NIGHT', 'MONTH', 'HOUR', 'MINUTE', 'QUANTITY'] as const;
export type PeriodBasis = (typeof PERIOD_BASES)[number];

export interface PricePoint {
  readonly quantity: string;
  readonly price: MoneyJson;
}

/** From inclusive, to exclusive; an open end is null. */
export interface SpanRange {
  readonly from: string | null;
  readonly to: string | null;
  readonly calculator: string;
}

export interface TextRange {
  readonly values: readonly string[];
  readonly calculator: string;
}

export type Range = SpanRange | TextRange;

/** How a field of each kind is stored and shown. */
export interface FieldValues {
  readonly money: MoneyJson;
  readonly decimal: string;
  readonly boolean: boolean;
  readonly date: string;
  readonly instant: Instant;
  readonly timeZone: string;
  readonly parameterName: string;
  readonly calculatorName: string;
  readonly periodBasis: PeriodBasis;
  readonly stepBoundary: StepBoundary;
  readonly rangeType: RangeType;
  readonly points: readonly PricePoint[];
  readonly ranges: readonly Range[];
}

export type FieldKind = keyof FieldValues;

/** A field without a `fallback` is required. */
export type FieldSpec = {
  [Kind in FieldKind]: { readonly kind: Kind; readonly about: string; readonly fallback?: FieldValues[Kind] };
}[FieldKind];

export type FieldSpecs = Readonly<Record<string, FieldSpec>>;

export type Fields<Specs extends FieldSpecs = FieldSpecs> = {
  readonly [Name in keyof Specs]: FieldValues[Specs[Name]['kind']];
};
