import { Decimal, invalid, JSON_NUMBER_DIGITS, messageOf, ok, type Result } from '@daybook/kernel';

/** Each takes some hundred bytes once parsed, and as little as two in the body. */
export const MAX_CONTAINERS = 250_000;
/** Ten times what any field takes. Building and copying a far larger object would take seconds. */
export const MAX_MEMBERS = 10_000;
/** A body this short can pass neither limit. */
const SURELY_SMALL_LENGTH = MAX_MEMBERS * '"":0,'.length;

/** A quick sign that some number might not survive as a double: many digits, or a far exponent. */
const MAY_LOSE_DIGITS = /[:,[]\s*-?(?:[\d.]{16}|[\d.]{1,15}[eE][+-]?\d{3})/;
/** A string, or a number that shows that sign. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|(?<![\d.eE+-])-?(?:[\d.]{16}|[\d.]{1,15}[eE][+-]?\d{3})[\d.eE+-]*/g;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** Parses as Infinity, which every rule refuses under the name of its field. */
const UNREADABLE_NUMBER = '1e999';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a request's body. `JSON.parse` alone would round a long number and hide that it did. */
export function parseJson(bytes: Uint8Array): Result<unknown> {
  try {
    const text = utf8.decode(bytes);
    const fault = text.length > SURELY_SMALL_LENGTH ? sizeFaultOf(text) : undefined;
    if (fault !== undefined) return invalid([{ field: 'body', message: fault }]);
    return ok(JSON.parse(MAY_LOSE_DIGITS.test(text) ? withInexactMarked(text) : text));
  } catch (error) {
    return invalid([{ field: 'body', message: `must be JSON in UTF-8 (${messageOf(error)})` }]);
  }
}

/** Counts before anything is built. */
function sizeFaultOf(text: string): string | undefined {
  const outer: number[] = [];
  let [containers, members] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    switch (text[at]) {
      case '"':
        for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
        break;
      case '[':
      case '{':
        if (++containers > MAX_CONTAINERS) return `may hold at most ${MAX_CONTAINERS} objects and lists`;
        outer.push(members);
        members = 0;
        break;
      case ']':
      case '}':
        members = outer.pop() ?? 0;
        break;
      case ':':
        if (++members > MAX_MEMBERS) return `may hold no object of more than ${MAX_MEMBERS} keys`;
    }
  }
  return undefined;
}

function withInexactMarked(text: string): string {
  let [marked, copied] = ['', 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (NUMBER.test(token) && !isExact(token)) {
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
  if (size === Infinity || token.length > 64) return false;
  return String(Number(token)) === token || new Decimal(token).equals(Number(token));
}
