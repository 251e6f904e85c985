import { Decimal, decimalKey, formatDecimal } from './decimal';
import { isRecord, own, type Scalar } from './json';
import type { MoneyJson } from './money';
import { compareText } from './text';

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
  if (typeof value === 'number') return formatDecimal(new Decimal(value));
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : undefined;
}

export function satisfies(subject: object, condition: Condition): boolean {
  if ('all' in condition) return condition.all.every((part) => satisfies(subject, part));
  if ('any' in condition) return condition.any.some((part) => satisfies(subject, part));
  if ('not' in condition) return !satisfies(subject, condition.not);

  const value = valueAt(subject, condition.field) ?? undefined;
  if (condition.exists !== undefined && condition.exists !== (value !== undefined)) return false;
  const holds = (comparator: Comparator, operand: Operand | undefined): boolean =>
    operand === undefined || HOLDS[comparator](compare(value, operand, condition.field === 'quantity'));
  return (
    COMPARATORS.every((comparator) => holds(comparator, condition[comparator])) &&
    (condition.in?.some((operand) => holds('eq', operand)) ?? true)
  );
}

/** The field conditions anywhere inside a condition. */
export function fieldConditionsOf(condition: Condition): FieldCondition[] {
  if ('all' in condition) return condition.all.flatMap(fieldConditionsOf);
  if ('any' in condition) return condition.any.flatMap(fieldConditionsOf);
  return 'not' in condition ? fieldConditionsOf(condition.not) : [condition];
}

/** Each is false for NaN, which stands for values that cannot be compared. */
const HOLDS: Record<Comparator, (order: number) => boolean> = {
  eq: (order) => order === 0,
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

function compare(value: unknown, operand: Operand, alwaysDecimal: boolean): number {
  if (typeof operand === 'object') {
    return isRecord(value) && value.currency === operand.currency
      ? compare(value, operand.amount, true)
      : NaN;
  }
  if (isRecord(value))
    return compare(value instanceof Decimal ? formatDecimal(value) : value.amount, operand, true);
  const right = operandKey(operand, alwaysDecimal);
  const left = right?.as === 'text' ? textKey(value) : decimalKey(value);
  return left === undefined || right === undefined ? NaN : compareText(left, right.key);
}

/** A key may itself hold dots, so the whole path is tried as a key before it is split. */
function valueAt(subject: unknown, path: string): unknown {
  if (!isRecord(subject)) return undefined;
  const dot = path.indexOf('.');
  if (dot < 0 || Object.hasOwn(subject, path)) return own(subject, path);
  return valueAt(own(subject, path.slice(0, dot)), path.slice(dot + 1));
}
