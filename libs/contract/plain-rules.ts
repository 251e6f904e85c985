// Rules for text, numbers and containers. `is` in rules.ts is the list that DTOs use.
import {
  fail,
  isList,
  isRecord,
  type Json,
  JSON_NUMBER_DIGITS,
  MAX_TREE_DEPTH,
  ok,
  parseDecimal,
  quoted,
  type Result,
  type Scalar,
} from '@daybook/kernel';
import { type Dto, dtoSchema, errorsAt, type Fault, readDto, type Rule } from './dto';
import { schema } from './schema';

const MAX_ID_LENGTH = 128;
const MAX_VALUE_BYTES = 4096;
const CONTROL_CHARACTER = /\p{Cc}/u;

/** One line of text, counted in characters. */
export function line(maxLength: number): Rule<string> {
  return {
    schema: { type: 'string', minLength: 1, maxLength },
    read(value) {
      if (typeof value !== 'string' || !value.isWellFormed()) return fail('must be text');
      const tooLong =
        value.length > maxLength && (value.length > 2 * maxLength || Array.from(value).length > maxLength);
      if (value === '' || tooLong) return fail(`must be 1 to ${maxLength} characters long`);
      return CONTROL_CHARACTER.test(value) ? fail('must not hold control characters') : ok(value);
    },
  };
}

/** Adds a check or a conversion to a rule. */
export function refined<T, U>(rule: Rule<T>, refine: (value: T) => Result<U, Fault>): Rule<U> {
  return { ...rule, read: (value) => rule.read(value).flatMap(refine) };
}

/** A URL cannot carry a path segment of dots alone. */
export const id = refined(line(MAX_ID_LENGTH), (text) =>
  text === '.' || text === '..' ? fail('must not be "." or ".."') : ok(text),
);

export const text: Rule<string> = {
  schema: { type: 'string', maxLength: MAX_VALUE_BYTES },
  read(value) {
    if (typeof value !== 'string' || !value.isWellFormed()) return fail('must be text');
    return Buffer.byteLength(value) > MAX_VALUE_BYTES ? fail('may be at most 4 KiB') : ok(value);
  },
};

export const boolean: Rule<boolean> = {
  schema: { type: 'boolean' },
  read: (value) => (typeof value === 'boolean' ? ok(value) : fail('must be true or false')),
  fromText: (value) => (value === 'true' ? true : value === 'false' ? false : value),
};

export function integer(minimum: number, maximum = Number.MAX_SAFE_INTEGER): Rule<number> {
  return {
    schema: { type: 'integer', minimum, maximum },
    read: (value) =>
      typeof value === 'number' && Number.isInteger(value) && value >= minimum && value <= maximum
        ? ok(value)
        : fail(`must be a whole number from ${minimum} to ${maximum}`),
    fromText: (value) => (/^\d{1,16}$/.test(value) ? Number(value) : value),
  };
}

/** Takes any letter case. */
export function oneOf<T extends string>(values: readonly T[]): Rule<T> {
  return {
    schema: schema.oneOf(values).json,
    read(value) {
      const given = typeof value === 'string' ? value.toLowerCase() : undefined;
      const match = values.find((candidate) => candidate.toLowerCase() === given);
      return match === undefined ? fail(`must be one of ${values.join(', ')}`) : ok(match);
    },
  };
}

export const scalar: Rule<Scalar> = {
  schema: schema.scalar.json,
  read(value) {
    if (typeof value === 'string') return text.read(value);
    if (typeof value === 'number') return parseDecimal(value).map(() => value + 0);
    return typeof value === 'boolean' ? ok(value) : fail('must be text, a number, true or false');
  },
};

/** Any JSON of at most 4 KiB. */
export const json: Rule<Json> = {
  schema: {},
  read(value) {
    if (typeof value === 'string') return text.read(value);
    const fault = jsonFault(value, MAX_TREE_DEPTH);
    if (fault !== undefined) return fail(fault);
    return text.read(JSON.stringify(value)).map((written) => JSON.parse(written) as Json);
  },
};

function jsonFault(value: unknown, depthLeft: number): string | undefined {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return `must hold a number of more than ${JSON_NUMBER_DIGITS} significant digits as a string`;
  }
  if (!['object', 'string', 'number', 'boolean'].includes(typeof value)) return 'must be JSON';
  if (typeof value !== 'object' || value === null) return undefined;
  // A Date or Money from code. A key of this name in a user's JSON is no function.
  if ('toJSON' in value && typeof value.toJSON === 'function') return undefined;
  if (depthLeft === 0) return `may be at most ${MAX_TREE_DEPTH} levels deep`;
  for (const member of Object.values(value)) {
    const fault = member === undefined ? undefined : jsonFault(member, depthLeft - 1);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

export function orNull<T>(rule: Rule<T>): Rule<T | null> {
  return {
    schema: { anyOf: [rule.schema, { type: 'null' }] },
    read: (value) => (value === null ? ok(null) : rule.read(value)),
  };
}

export function listOf<T>(
  item: Rule<T>,
  { min = 0, max }: { min?: number; max: number },
): Rule<readonly T[]> {
  return {
    schema: { type: 'array', items: item.schema, minItems: min, maxItems: max },
    read(value) {
      if (!isList(value)) return fail('must be a list');
      if (value.length > max) return fail(`may have at most ${max} items`);
      if (value.length < min) return fail(`must have at least ${min} ${min === 1 ? 'item' : 'items'}`);
      const items: T[] = [];
      for (const member of value) {
        const result = item.read(member);
        if (!result.ok) return fail(errorsAt(`[${items.length}]`, result.error));
        items.push(result.value);
      }
      return ok(items);
    },
  };
}

/** An object whose keys are users' names. Read it with the kernel's `own`. */
export function mapOf<T>(member: Rule<T>, { max }: { max: number }): Rule<Readonly<Record<string, T>>> {
  const name = line(MAX_ID_LENGTH);
  return {
    schema: { type: 'object', additionalProperties: member.schema, maxProperties: max },
    read(value) {
      if (!isRecord(value)) return fail('must be an object');
      const keys = Object.keys(value);
      if (keys.length > max) return fail(`may have at most ${max} keys`);
      const entries: [string, T][] = [];
      for (const key of keys) {
        if (value[key] === undefined) continue;
        if (!name.read(key).ok)
          return fail(`has the key ${quoted(key)}, which is not 1 to ${MAX_ID_LENGTH} printable characters`);
        const result = member.read(value[key]);
        if (!result.ok) return fail(errorsAt(key, result.error));
        entries.push([key, result.value]);
      }
      return ok(Object.fromEntries(entries));
    },
  };
}

export function object<T extends object>(dto: Dto<T>): Rule<T> {
  return { schema: schema.named(dto.name, dtoSchema(dto)).json, read: (value) => readDto(dto, value) };
}
