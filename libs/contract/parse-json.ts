import { Decimal, invalid, JSON_NUMBER_DIGITS, messageOf, ok, type Result } from '@daybook/kernel';

/** Each takes some hundred bytes once parsed, and as little as two in the body. */
export const MAX_CONTAINERS = 250_000;

/** A quick sign that some number might not survive as a double: many digits, or a far exponent. */
const MAY_LOSE_DIGITS = /[:,[]\s*-?(?:[\d.]{16}|[\d.]{1,15}[eE][+-]?\d{3})/;
/** A string, a bracket that opens, or a number that shows that sign. */
const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"?|[[{]|(?<![\d.eE+-])-?(?:[\d.]{16}|[\d.]{1,15}[eE][+-]?\d{3})[\d.eE+-]*/g;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** Parses as Infinity, which every rule refuses under the name of its field. */
const UNREADABLE_NUMBER = '1e999';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a request's body. `JSON.parse` alone would round a long number and hide that it did. */
export function parseJson(bytes: Uint8Array): Result<unknown> {
  try {
    const text = utf8.decode(bytes);
    const checked = text.length > MAX_CONTAINERS || MAY_LOSE_DIGITS.test(text) ? scan(text) : text;
    if (checked !== undefined) return ok(JSON.parse(checked));
    return invalid([{ field: 'body', message: `may hold at most ${MAX_CONTAINERS} objects and lists` }]);
  } catch (error) {
    return invalid([{ field: 'body', message: `must be JSON in UTF-8 (${messageOf(error)})` }]);
  }
}

/** The text with its inexact numbers marked; undefined if it has too many containers. */
function scan(text: string): string | undefined {
  let [marked, copied, containers] = ['', 0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '[' || token === '{') {
      if (++containers > MAX_CONTAINERS) return undefined;
    } else if (NUMBER.test(token) && !isExact(token)) {
      // As long as before, so that a syntax error is reported where the sender has it.
      marked += text.slice(copied, index) + UNREADABLE_NUMBER.padEnd(token.length);
      copied = index + token.length;
    }
  }
  return marked + text.slice(copied);
}

function isExact(token: string): boolean {
  const size = Math.abs(Number(token));
  if (token.length <= JSON_NUMBER_DIGITS && size > 1e-300 && size < 1e300) return true;
  return token.length <= 64 && new Decimal(token).equals(Number(token));
}
