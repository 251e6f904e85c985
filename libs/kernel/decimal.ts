import DecimalJs from 'decimal.js';
import { fail, ok, type Result } from './result';

export const INTEGER_DIGITS = 24;
export const FRACTION_DIGITS = 10;
/** A double keeps any decimal of this many significant digits unchanged. */
export const JSON_NUMBER_DIGITS = 15;

/** Wide enough that sums and products of accepted values are exact. Ties round away from zero. */
export const Decimal = DecimalJs.clone({
  precision: 120,
  rounding: DecimalJs.ROUND_HALF_UP,
  toExpNeg: -9e15,
  toExpPos: 9e15,
});
export type Decimal = DecimalJs;
export type DecimalInput = string | number | Decimal;

export const ZERO: Decimal = new Decimal(0);
export const ONE: Decimal = new Decimal(1);

const PLAIN_DECIMAL = /^([+-]?)(\d{1,64})(?:\.(\d{1,64}))?$/;

export function parseDecimal(value: unknown): Result<Decimal, string> {
  if (typeof value === 'number') {
    const number = new Decimal(value);
    return number.isFinite() && number.precision() <= JSON_NUMBER_DIGITS
      ? withinLimits(number)
      : fail(
          `must be sent as a string: a JSON number may have at most ${JSON_NUMBER_DIGITS} significant digits`,
        );
  }
  if (typeof value === 'string' && PLAIN_DECIMAL.test(value)) return withinLimits(new Decimal(value));
  if (value instanceof DecimalJs && value.isFinite()) return withinLimits(new Decimal(value));
  return fail('must be a decimal such as "12.5"');
}

export function fitsLimits(value: Decimal): boolean {
  return value.e < INTEGER_DIGITS && value.decimalPlaces() <= FRACTION_DIGITS;
}

function withinLimits(value: Decimal): Result<Decimal, string> {
  if (fitsLimits(value)) return ok(value.isZero() ? ZERO : value);
  return fail(`may have at most ${INTEGER_DIGITS} digits before the point and ${FRACTION_DIGITS} after`);
}

/** No exponent, no trailing zeros and no negative zero. */
export function formatDecimal(value: Decimal): string {
  return value.toFixed();
}

export function formatNumber(value: number): string {
  const text = String(value);
  return text.includes('e') ? formatDecimal(new Decimal(value)) : text;
}

export function sumOf(values: Iterable<Decimal | string>): Decimal {
  let sum = ZERO;
  for (const value of values) sum = sum.plus(value);
  return sum;
}

/** Room for sums of many accepted values. */
const KEY_INTEGER_DIGITS = 40;
const ALL_NINES = BigInt('9'.repeat(KEY_INTEGER_DIGITS + FRACTION_DIGITS));

/**
 * Text whose order is the order of the decimals, so that every store compares them alike and exactly.
 * Undefined for a value that is no decimal.
 */
export function decimalKey(value: unknown): string | undefined {
  const text = typeof value === 'number' ? formatNumber(value) : value;
  const match = typeof text === 'string' ? PLAIN_DECIMAL.exec(text) : null;
  if (!match) return undefined;
  const integer = (match[2] ?? '').replace(/^0+/, '');
  const fraction = (match[3] ?? '').replace(/0+$/, '');
  if (integer.length > KEY_INTEGER_DIGITS || fraction.length > FRACTION_DIGITS) return undefined;
  const digits = integer.padStart(KEY_INTEGER_DIGITS, '0') + fraction.padEnd(FRACTION_DIGITS, '0');
  const negative = match[1] === '-' && (integer !== '' || fraction !== '');
  return negative ? `n${String(ALL_NINES - BigInt(digits)).padStart(digits.length, '0')}` : `p${digits}`;
}
