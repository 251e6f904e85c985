import { SECRET_PREFIX } from '../access/keys';

// Neither reaches past a quote or a backslash, so that a line of JSON stays one.
const URL_CREDENTIALS = /:\/\/[^\s"\\]{1,1024}@/g;
const API_KEY = new RegExp(`${SECRET_PREFIX}[\\w-]{43}`, 'g');
const WEBHOOK_SECRET = /whsec_[\w+/=-]+/g;

/** Daybook writes no secret of its own accord, but a driver's error may quote the URL that it was given. */
export function redacted(text: string): string {
  return text
    .replace(URL_CREDENTIALS, '://***@')
    .replace(API_KEY, `${SECRET_PREFIX}***`)
    .replace(WEBHOOK_SECRET, 'whsec_***');
}
