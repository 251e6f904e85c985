// Amounts are kept as text in its shortest form: it is small, it is JSON, and equal amounts are equal strings.
import { Decimal, formatDecimal } from '@daybook/kernel';

/** Most stock is counted in pieces, and integers are several times as fast as decimals. */
function areWhole(a: string, b: string): boolean {
  return !a.includes('.') && !b.includes('.');
}

export function plus(a: string, b: string): string {
  if (a === '0' || b === '0') return a === '0' ? b : a;
  return areWhole(a, b) ? String(BigInt(a) + BigInt(b)) : formatDecimal(new Decimal(a).plus(b));
}

export function minus(a: string, b: string): string {
  return a === b ? '0' : plus(a, negated(b));
}

export function negated(amount: string): string {
  return amount === '0' ? amount : amount.startsWith('-') ? amount.slice(1) : `-${amount}`;
}

export function total(amounts: readonly string[]): string {
  return amounts.reduce(plus, '0');
}

export function exceeds(a: string, b: string): boolean {
  return a !== b && (areWhole(a, b) ? BigInt(a) > BigInt(b) : new Decimal(a).greaterThan(b));
}

export function least(a: string, b: string): string {
  return exceeds(a, b) ? b : a;
}

/** What is left of `a` after `b`; never below zero. */
export function surplus(a: string, b: string): string {
  const difference = minus(a, b);
  return difference.startsWith('-') ? '0' : difference;
}

export function wholePartOf(amount: string): string {
  const point = amount.indexOf('.');
  return point < 0 ? amount : amount.slice(0, point);
}

/** The largest multiple of `step` that the amount holds. */
export function inSteps(amount: string, step: string | undefined): string {
  if (step === undefined) return amount;
  return step === '1' ? wholePartOf(amount) : formatDecimal(new Decimal(amount).divToInt(step).times(step));
}
