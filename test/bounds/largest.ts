// Grows a good input to what its JSON Schema allows.
import { dtoSchema, namedSchemas, readRequest } from '@daybook/contract';
import fc from 'fast-check';
import type { Operation } from '../../apps/server/http/operations';
import type { Loose } from '../support/client';

/** A way to grow a value. `share`, from 1 down, says how much of each allowed length to use. */
export type Growth = (good: Loose, share: number) => Loose;
/** Where in the input, and the ways to grow it there. */
export type Place = readonly [path: string, growths: readonly Growth[]];

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const part = (most: number, share: number) => Math.max(1, Math.floor(most * share));

const DECIMALS = [`${'9'.repeat(24)}.${'9'.repeat(10)}`, '9'.repeat(24), '0.0000000001'];
const INSTANTS = ['0000-01-01T00:00:00.001Z', '9999-12-31T23:59:59.999Z', '2024-W22-5T23:59+02:00'];
/** Texts of this length are limited in bytes, and shorter ones in characters. */
const VALUE_BYTES = 4096;
/** Each takes six bytes as JSON. */
const heavyText = (share: number) => '\u0001'.repeat(part(VALUE_BYTES, share));
const heavyName = (length: number) => '😀'.repeat(length - 12) + '§';

const leaf = (index: number) => ({ field: `features.f${index}`, gte: index + 0.5 });
const CONDITIONS: Growth[] = [
  (_, share) => ({ not: { any: times(part(998, share), leaf) } }),
  (_, share) => ({ not: { field: 'quantity', in: times(part(10_000, share), (index) => index + 0.5) } }),
  () => times(31, leaf).reduce<object>((not) => ({ not }), leaf(0)),
];
const ANY_JSON: Growth[] = [
  (_, share) => heavyText(share),
  (_, share) => times(part(VALUE_BYTES / 16, share), () => ({ b: 1, a: [] })),
];

const always = (values: readonly unknown[]): Growth[] => values.map((value) => () => value);

function resolved(schema: Loose): Loose {
  return schema.$ref ? namedSchemas()[schema.$ref.split('/').at(-1)] : schema;
}

/** The ways to grow a value as a whole. */
function growthsOf(given: Loose): Growth[] {
  if (given.$ref?.endsWith('/Condition')) return CONDITIONS;
  const schema = resolved(given);
  if (schema.anyOf) return schema.anyOf.flatMap(growthsOf);
  if (schema.format === 'decimal') return always(DECIMALS);
  if (schema.format === 'duration') return always(['P9999Y']);
  if (schema.format === 'date') return always(['9999-12-31']);
  if (schema.examples?.[0].endsWith('Z')) return always(INSTANTS);
  if (schema.type === 'integer') return always([schema.maximum]);
  if (schema.type === 'boolean') return always([true]);
  if (schema.maxLength === VALUE_BYTES) return [(_, share) => heavyText(share)];
  if (schema.maxLength) return always([heavyName(schema.maxLength)]);
  if (schema.maxItems) return [(good, share) => repeated(good, part(schema.maxItems, share))];
  if (schema.maxProperties) {
    const members = growthsOf(schema.additionalProperties);
    return (members.length > 0 ? members : always(['x'])).map((member) => (good = {}, share) => {
      const room = part(schema.maxProperties - Object.keys(good).length, share);
      return { ...good, ...Object.fromEntries(times(room, (index) => [`k${index}`, member(undefined, 1)])) };
    });
  }
  return Object.keys(schema).length === 0 ? ANY_JSON : [];
}

/** The good items come first. Their copies get ids and days of their own. */
function repeated(good: Loose[] | undefined, length: number): Loose[] | undefined {
  return good && times(length, (index) => copyOf(good[index % good.length], Math.floor(index / good.length)));
}

function copyOf(item: Loose, copy: number): Loose {
  if (copy === 0 || typeof item !== 'object') return item;
  const later = (instant: string) => new Date(Date.parse(instant) + copy * 86_400_000).toISOString();
  if (/^\d{4}-/.test(item.from)) return { ...item, from: later(item.from), to: later(item.to) };
  if (typeof item.quantity === 'number' && item.price)
    return { ...item, quantity: item.quantity + 10 * copy };
  return item.id === undefined ? item : { ...item, id: `${item.id}-${copy}` };
}

/** Inner places come before those that hold them, so that a list repeats items that have grown. */
function placesIn(given: Loose, good: Loose, path: string): Place[] {
  const schema = resolved(given);
  const inside = (key: string, inner: Loose, value: Loose, apply: (grow: Growth) => Growth) =>
    placesIn(inner, value, `${path}/${key}`).map(([at, growths]): Place => [at, growths.map(apply)]);
  const inner = Array.isArray(good)
    ? inside(
        '*',
        schema.items ?? {},
        good[0],
        (grow) => (list, share) => list?.map((one) => grow(one, share)),
      )
    : Object.entries(typeof good === 'object' ? (schema.properties ?? {}) : {}).flatMap(([key, property]) =>
        inside(key, property, good[key], (grow) => (object, share) => ({
          ...object,
          [key]: grow(object?.[key], share),
        })),
      );
  // The name of something that the shop has stays, or the request would find nothing to work on.
  const isName = typeof good === 'string' && good.includes('§') && !good.startsWith('new');
  const own = isName || (schema.maxItems && !good) ? [] : growthsOf(given);
  return own.length > 0 ? [...inner, [path, own]] : inner;
}

/** Only growths that leave the input valid, and that do not just name a version or position to come. */
function placesOf({ dto }: Operation, good: object): Place[] {
  const isValid = (grow: Growth) => readRequest(dto, JSON.parse(JSON.stringify(grow(good, 0.002)))).ok;
  return placesIn(dtoSchema(dto), good, '')
    .map(([path, growths]): Place => [path, growths.filter(isValid)])
    .filter(([path, growths]) => growths.length > 0 && !/expectedVersion|atPosition|cursor/.test(path));
}

export interface Grown {
  readonly paths: readonly string[];
  at(share: number): object;
}

export function grown(good: object, chosen: readonly (readonly [path: string, grow: Growth])[]): Grown {
  return {
    paths: chosen.map(([path]) => path),
    at: (share) => chosen.reduce((input, [, grow]) => grow(input, share), good),
  };
}

/** A good input with up to four of its places grown, each in one of its ways. */
export function grownInput(operation: Operation, good: object): fc.Arbitrary<Grown> {
  const places = placesOf(operation, good);
  return fc
    .subarray(places, { minLength: Math.min(1, places.length), maxLength: Math.min(4, places.length) })
    .chain((some) =>
      fc.tuple(...some.map(([path, ways]) => fc.tuple(fc.constant(path), fc.constantFrom(...ways)))),
    )
    .map((chosen) => grown(good, chosen));
}

/** A good input with nothing grown but one list, or the length of its page, for each that it has. */
export function longestList(operation: Operation, good: Loose): Grown[] {
  return placesOf(operation, good)
    .filter(([path]) => path === '/limit' || Array.isArray(good[path.slice(1)]))
    .map(([path, [grow]]) => grown(good, [[path, grow]]));
}
