import {
  type Failure,
  type FieldError,
  Money,
  type MoneyJson,
  ok,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { ExactPrice } from '../exact-price';
import type { Interpretation } from '../interpretation';
import type { ParameterInfo } from '../parameter-info';
import type { Parameters } from '../parameters';
import type { Fields, FieldSpecs } from './fields';

/** The whole units from `first` to `last`, both included. There is at least one, and they count from 1. */
export interface Units {
  readonly first: bigint;
  readonly last: bigint;
}

/** A calculator's fields, parsed once and ready to price. */
export interface PriceFunction {
  /** Null where the currency comes from a parameter. */
  readonly currency: string | null;
  readonly parameters: readonly ParameterInfo[];
  readonly description: string;
  /** The right-hand side of the formula. */
  readonly expression: string;
  price(parameters: Parameters): Result<ExactPrice>;
  /** The sum of the prices at those quantities, in closed form. Needed wherever a price depends on `quantity`. */
  sum?(parameters: Parameters, units: Units): Result<ExactPrice>;
  /** Set if it, or a calculator under it, prices a period. */
  readonly spansPeriod?: boolean;
}

/** A price function together with what its price means. */
export interface Pricing extends PriceFunction {
  readonly interpretation: Interpretation;
}

export interface CalculatorType<Specs extends FieldSpecs = FieldSpecs> {
  readonly fields: Specs;
  /** The fields as they are stored, where the spelling of one depends on another. */
  normalise?(fields: Fields<Specs>): Fields<Specs>;
  /** What is malformed about fields that are each well-formed alone. */
  check?(fields: Fields<Specs>): FieldError[];
  /** The names of the calculators that it delegates to. */
  parts?(fields: Fields<Specs>): string[];
  /** For a type that does not share the interpretation of its parts. Refuses with `INVALID_CALCULATOR`. */
  interpret?(fields: Fields<Specs>, stated: Interpretation | undefined): Result<Interpretation>;
  /** Refuses with `INVALID_CALCULATOR`. It also runs on stored definitions, so it must never grow stricter. */
  build(
    fields: Fields<Specs>,
    partNamed: (name: string) => Pricing,
    interpretation: Interpretation,
  ): Result<PriceFunction>;
}

export function defineCalculatorType<const Specs extends FieldSpecs>(
  type: CalculatorType<Specs>,
): CalculatorType<Specs> {
  return type;
}

export function invalidCalculator(detail: string): Failure {
  return refuse('INVALID_CALCULATOR', detail);
}

export function outOfRange(parameters: Parameters, name: string, why: string): Failure {
  return refuse('OUT_OF_RANGE', `The parameter ${parameters.show(name)}, ${why}.`);
}

export function checkOneCurrency(priced: readonly { readonly currency: string | null }[]): Result<undefined> {
  const currencies = new Set(priced.flatMap(({ currency }) => currency ?? []));
  return currencies.size > 1
    ? invalidCalculator(`A calculator has one currency, not ${[...currencies].join(' and ')}.`)
    : ok();
}

export function shown(money: MoneyJson): string {
  return Money.fromJSON(money).toString();
}
