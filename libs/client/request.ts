// Puts an operation's input where its route expects it: in the path, and in the query string or the body.
import type { Route } from '@daybook/contract';
import { invalid, ok, type Result } from '../kernel/result';

export interface ApiRequest {
  readonly method: string;
  /** Under `/v1`, with its query string. */
  readonly path: string;
  readonly body?: string;
}

type Fields = Readonly<Record<string, unknown>>;

/** A URL cannot carry these as a segment, so the request would reach another route. */
const NO_SEGMENTS = new Set(['', '.', '..']);

export function requestOf(route: Route, input: object, parameters: Fields = {}): Result<ApiRequest> {
  const [method = '', template = ''] = route.split(' ');
  const fields = new Map(Object.entries(JSON.parse(jsonOf(input)) as Fields));
  let path = template;
  for (const [place, field = ''] of template.matchAll(/\{(\w+)\}/g)) {
    const segment = textOf(fields.get(field));
    if (NO_SEGMENTS.has(segment) || !segment.isWellFormed())
      return invalid([{ field, message: 'must be an id' }]);
    path = path.replace(place, () => encodeURIComponent(segment));
    fields.delete(field);
  }
  const rest = Object.fromEntries(fields);
  return method === 'GET' || method === 'DELETE'
    ? ok({ method, path: path + queryOf({ ...rest, ...parameters }) })
    : ok({ method, path: path + queryOf(parameters), body: JSON.stringify(rest) });
}

/** JSON would turn NaN or an invalid date into null, which means "left out". As text, the server refuses it. */
function jsonOf(input: object): string {
  return JSON.stringify(input, function (this: Fields, key, value: unknown) {
    if (value === null && this[key] instanceof Date) return 'Invalid Date';
    const isBeyondJson = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
    return isBeyondJson ? String(value) : value;
  });
}

function queryOf(fields: Fields): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined || value === null) continue;
    if (typeof value !== 'object' || Array.isArray(value)) query.append(name, textOf(value));
    else for (const [key, member] of Object.entries(value)) query.append(`${name}.${key}`, textOf(member));
  }
  const text = query.toString();
  return text && `?${text}`;
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(',');
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
