import { Decimal, invalid, JSON_NUMBER_DIGITS, messageOf, ok, type Result } from '@daybook/kernel';

/** A quick sign that some number might not survive as a double: many digits, or a far exponent. */
const MAY_LOSE_DIGITS = /[:,[]\s*-?(?:[\d.]{16}|[\d.]{1,15}[eE])/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Parses as Infinity, which every rule refuses under the name of its field. */
const UNREADABLE_NUMBER = '1e999';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a request's body. `JSON.parse` alone would round a long number and hide that it did. */
export function parseJson(bytes: Uint8Array): Result<unknown> {
  try {
    const text = utf8.decode(bytes);
    const value: unknown = JSON.parse(text);
    return ok(MAY_LOSE_DIGITS.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, markInexact)) : value);
  } catch (error) {
    return invalid([{ field: 'body', message: `must be JSON in UTF-8 (${messageOf(error)})` }]);
  }
}

function markInexact(token: string): string {
  if (token.startsWith('"') || (token.length <= JSON_NUMBER_DIGITS && !/e/i.test(token))) return token;
  return token.length <= 64 && new Decimal(token).equals(Number(token)) ? token : UNREADABLE_NUMBER;
}
