import {
  COMPARATORS,
  type Condition,
  type Instant,
  type JsonObject,
  type MoneyJson,
  type Problem,
  type QuantityJson,
  type Scalar,
  type Validity,
} from '@daybook/kernel';
import { PROBLEM_CODES } from './problem-codes';

export type JsonSchema = JsonObject;

/** The JSON Schema of an answer. The compiler checks that it covers every value of `T`. */
export interface Schema<T> {
  readonly json: JsonSchema;
  /** Never set: it carries the type. */
  readonly covers?: (value: T) => void;
}

export interface Page<Item> {
  readonly items: readonly Item[];
  /** The cursor of the next page; null at the end. */
  readonly next: string | null;
}

const components = new Map<string, JsonSchema>();

/** Every schema that has a name, for the OpenAPI document. */
export function namedSchemas(): Record<string, JsonSchema> {
  return Object.fromEntries([...components].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function ref<T>(name: string): Schema<T> {
  return { json: { $ref: `#/components/schemas/${name}` } };
}

function named<T>(name: string, json: JsonSchema): Schema<T> {
  components.set(name, json);
  return ref(name);
}

/** The type of what a schema describes, so that a view's shape is written once: `Shown<typeof lockViewSchema>`. */
export type Shown<Described> = Described extends Schema<infer T> ? T : never;

type Properties = Readonly<Record<string, Schema<never>>>;
type ShownProperties<P extends Properties> = { readonly [Key in keyof P]: Shown<P[Key]> };
type PropertiesOf<T> = { readonly [Key in keyof T]-?: Schema<Exclude<T[Key], undefined>> };

function objectJson(properties: Properties, optional: readonly PropertyKey[] = []): JsonSchema {
  const entries = Object.entries(properties);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([key, { json }]) => [key, json])),
    required: entries.map(([key]) => key).filter((key) => !optional.includes(key)),
  };
}

function shape<P extends Properties>(properties: P): Schema<ShownProperties<P>> {
  return { json: objectJson(properties) };
}

function object<P extends Properties>(name: string, properties: P): Schema<ShownProperties<P>> {
  return named(name, objectJson(properties));
}

function of<T>(name: string, properties: PropertiesOf<T>, optional: readonly (keyof T)[] = []): Schema<T> {
  return named(name, objectJson(properties, optional));
}

function list<T>(item: Schema<T>): Schema<readonly T[]> {
  return { json: { type: 'array', items: item.json } };
}

function nullable<T>({ json }: Schema<T>): Schema<T | null> {
  return { json: { anyOf: [json, { type: 'null' }] } };
}

const text: Schema<string> = { json: { type: 'string' } };
const integer: Schema<number> = { json: { type: 'integer' } };
const decimal: Schema<string> = { json: { type: 'string', format: 'decimal' } };
const instant: Schema<Instant> = { json: { type: 'string', format: 'date-time' } };
const scalar: Schema<Scalar> = { json: { type: ['string', 'number', 'boolean'] } };
const anyObject: Schema<object> = { json: { type: 'object', additionalProperties: true } };
const money = of<MoneyJson>('Money', { amount: decimal, currency: text });
const quantity = of<QuantityJson>('Quantity', { amount: decimal, unit: text });
const operand = { anyOf: [scalar.json, money.json] };
const conditions = list(ref('Condition')).json;

export const schema = {
  text,
  integer,
  decimal,
  instant,
  scalar,
  money,
  boolean: { json: { type: 'boolean' } } as Schema<boolean>,
  date: { json: { type: 'string', format: 'date' } } as Schema<string>,
  anything: { json: {} } as Schema<unknown>,
  jsonObject: anyObject as Schema<JsonObject>,
  anyObject,
  quantity,
  validity: of<Validity>('Validity', { from: nullable(instant), to: nullable(instant) }),
  id: object('Identified', { id: text }),
  problem: of<Problem & { readonly title: string; readonly status: number }>(
    'Problem',
    {
      title: text,
      status: integer,
      code: named('ProblemCode', { type: 'string', enum: PROBLEM_CODES }),
      detail: text,
      errors: list(shape({ field: text, message: text })),
      index: integer,
      productId: text,
      requested: quantity,
      available: quantity,
      accountId: text,
      shortfall: money,
      line: text,
    },
    ['errors', 'index', 'productId', 'requested', 'available', 'accountId', 'shortfall', 'line'],
  ),
  condition: named<Condition>('Condition', {
    anyOf: [
      { type: 'object', properties: { all: conditions }, required: ['all'] },
      { type: 'object', properties: { any: conditions }, required: ['any'] },
      { type: 'object', properties: { not: ref('Condition').json }, required: ['not'] },
      {
        type: 'object',
        properties: {
          field: text.json,
          ...Object.fromEntries(COMPARATORS.map((comparator) => [comparator, operand])),
          in: { type: 'array', items: operand },
          exists: { type: 'boolean' },
        },
        required: ['field'],
      },
    ],
  }),
  oneOf: <T extends string>(values: readonly T[]): Schema<T> => ({ json: { type: 'string', enum: values } }),
  map: <T>(value: Schema<T>): Schema<Readonly<Record<string, T>>> => ({
    json: { type: 'object', additionalProperties: value.json },
  }),
  page: <T>(item: Schema<T>): Schema<Page<T>> => shape({ items: list(item), next: nullable(text) }),
  list,
  nullable,
  /** An object with a name of its own in the OpenAPI document. */
  object,
  /** An object without one. */
  shape,
  /** A named object whose type the domain owns. The compiler checks that no field is left out. */
  of,
  named,
  /** A named schema that is not defined yet, for recursion. */
  ref,
} as const;
