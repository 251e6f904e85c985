import { data as iso4217 } from 'currency-codes';
import { FRACTION_DIGITS } from './decimal';
import { present } from './invariant';
import { fail, ok, type Result } from './result';

/** Metals and units of account. ISO 4217 gives them no minor unit, which the library reports as zero digits. */
const WITHOUT_MINOR_UNIT = new Set('XAG XAU XBA XBB XBC XBD XDR XPD XPT XSU XTS XUA XXX'.split(' '));

/** A code must stay here once ISO withdraws it, because stored events name it. */
const MINOR_DIGITS = new Map<string, number>([
  ...iso4217.map(({ code, digits }) => [code, digits] as const),
  ['XCG', 2],
]);

/** An ISO 4217 code, or a user's own with its digits, such as `PTS/0`. */
export const CURRENCY_PATTERN = '^([A-Za-z]{3}|[A-Za-z][A-Za-z0-9]{1,11}/([0-9]|10))$';
const CURRENCY = new RegExp(CURRENCY_PATTERN);

export function parseCurrency(value: unknown): Result<string, string> {
  const currency = typeof value === 'string' && CURRENCY.test(value) ? value.toUpperCase() : '';
  if (MINOR_DIGITS.has(currency)) return ok(currency);
  const [code = '', digits] = currency.split('/');
  if (digits === undefined) return fail('must be an ISO 4217 currency code such as "EUR"');
  return MINOR_DIGITS.has(code) ? fail(`must be written "${code}": ISO 4217 sets its digits`) : ok(currency);
}

/** The digits that an amount always shows after the point. */
export function minorDigits(currency: string): number {
  return MINOR_DIGITS.get(currency) ?? Number(present(currency.split('/')[1], currency));
}

/** The digits that a posted or rounded amount may have. A currency without a minor unit divides freely. */
export function postableDigits(currency: string): number {
  return WITHOUT_MINOR_UNIT.has(currency) ? FRACTION_DIGITS : minorDigits(currency);
}
