import { decimalKey, formatNumber } from './decimal';
import type { Scalar } from './json';
import type { MoneyJson } from './money';

export type Condition =
  | { readonly all: readonly Condition[] }
  | { readonly any: readonly Condition[] }
  | { readonly not: Condition }
  | FieldCondition;

export type Operand = Scalar | MoneyJson;

/** Every operator that is given must hold. */
export interface FieldCondition {
  readonly field: string;
  readonly eq?: Operand;
  readonly in?: readonly Operand[];
  readonly gt?: Operand;
  readonly gte?: Operand;
  readonly lt?: Operand;
  readonly lte?: Operand;
  readonly exists?: boolean;
  /** Part of a text, exactly. For Daybook's own searches of a `text` key: `parseCondition` does not take it. */
  readonly contains?: string;
}

export const COMPARATORS = ['eq', 'gt', 'gte', 'lt', 'lte'] as const;
export type Comparator = (typeof COMPARATORS)[number];

/** An operand as the text to compare with the field's `textKey` or `decimalKey`, by code point. */
export interface OperandKey {
  readonly as: 'text' | 'decimal';
  readonly key: string;
}

/** Undefined when the operand can match nothing. A Money operand is left to `satisfies`: no store holds one. */
export function operandKey(operand: Operand, alwaysDecimal: boolean): OperandKey | undefined {
  if (typeof operand === 'object') return undefined;
  if (typeof operand !== 'number' && !alwaysDecimal) return { as: 'text', key: String(operand) };
  const key = decimalKey(operand);
  return key === undefined ? undefined : { as: 'decimal', key };
}

/** A value read as text; undefined when it cannot be. */
export function textKey(value: unknown): string | undefined {
  if (typeof value === 'number') return formatNumber(value);
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : undefined;
}

/** The field conditions anywhere inside a condition. */
export function fieldConditionsOf(condition: Condition): FieldCondition[] {
  if ('all' in condition) return condition.all.flatMap(fieldConditionsOf);
  if ('any' in condition) return condition.any.flatMap(fieldConditionsOf);
  return 'not' in condition ? fieldConditionsOf(condition.not) : [condition];
}

/** The parts that must all hold. */
export function conjunctsOf(condition: Condition): Condition[] {
  return 'all' in condition ? condition.all.flatMap(conjunctsOf) : [condition];
}
