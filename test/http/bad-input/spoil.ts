import { fieldsOf } from '@daybook/contract';
import fc from 'fast-check';
import type { Operation } from '../../../apps/server/http/operations';
import type { Loose } from '../../support/client';
import { GOOD_REQUESTS, IDS } from './shop';
import { anyValue, ODD_NAMES, valueLike, written } from './values';

type Path = string[];
const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

export function goodInputs({ name, pathFields }: Operation): object[] {
  const ids = Object.fromEntries(pathFields.map((field) => [field, IDS[field]]));
  return (GOOD_REQUESTS[name] ?? [{}]).map((fields) => ({ ...ids, ...fields }));
}

/** A good input with up to three places changed: a value replaced or dropped, or a field added. */
export function spoiledInput(operation: Operation): fc.Arbitrary<object> {
  return fc.constantFrom(...goodInputs(operation)).chain((good) => {
    const places = placesIn(good);
    const declared = [...fieldsOf(operation.dto)].map(([field, { rule }]) => {
      const listed = (rule.schema.enum ?? []) as string[];
      return fc.tuple(
        fc.constant([field]),
        listed.length > 0 ? fc.oneof(anyValue, fc.constantFrom(...listed)) : anyValue,
      );
    });
    const present = places.map(([path, value]) =>
      fc.tuple(
        fc.constant(path),
        fc.oneof(valueLike(value), valueLike(value), anyValue, fc.constant(undefined)),
      ),
    );
    const containers = [[], ...places.filter(([, value]) => isContainer(value)).map(([path]) => path)];
    const strayPath = fc
      .tuple(fc.constantFrom(...containers), fc.constantFrom(...ODD_NAMES))
      .map(([path, key]) => [...path, key]);
    const change = fc.oneof(...declared, ...present, ...present, fc.tuple(strayPath, anyValue));
    return fc
      .oneof(fc.tuple(change), fc.array(change, { minLength: 1, maxLength: 3 }))
      .map((changes) => changes.reduce((input, [path, value]) => withValue(input, path, value), good));
  });
}

function placesIn(value: unknown, path: Path = []): [Path, unknown][] {
  if (!isContainer(value)) return [];
  return Object.entries(value).flatMap(([key, member]) => [
    [[...path, key], member] as [Path, unknown],
    ...placesIn(member, [...path, key]),
  ]);
}

function withValue(target: Loose, [key, ...rest]: Path, value: unknown): Loose {
  if (key === undefined) return value;
  if (Array.isArray(target))
    return target.map((item, index) => (String(index) === key ? withValue(item, rest, value) : item));
  return isContainer(target) ? { ...target, [key]: withValue(target[key], rest, value) } : target;
}

/** Puts each field where its route takes it. */
export function requestOf({ path, pathFields, fieldsInQuery, dto }: Operation, input: object, shop: number) {
  const inShop = (text: string) => text.replaceAll('§', String(shop));
  const inUrl = (value: unknown) =>
    encodeURIComponent(
      inShop(typeof value === 'string' ? value : written(value))
        .slice(0, 1000)
        .toWellFormed(),
    );
  const filled = path.replace(/\{(\w+)\}/g, (_, field) => inUrl(input[field]));
  const others = Object.entries(input).filter(
    ([field, value]) => value !== undefined && !pathFields.includes(field),
  );
  if (!fieldsInQuery) return { url: filled, body: inShop(written(Object.fromEntries(others))) };
  const parameters = others.flatMap(([field, value]) =>
    fieldsOf(dto).get(field)?.rule.dotted && isContainer(value)
      ? Object.entries(value).map(([key, member]) => [`${field}.${key}`, member])
      : [[field, value]],
  );
  return {
    url: `${filled}?${parameters.map((pair) => pair.map(inUrl).join('=')).join('&')}`,
    body: undefined,
  };
}
