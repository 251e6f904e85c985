import {
  type Condition,
  CURRENCY_PATTERN,
  Decimal,
  fail,
  type FieldError,
  type Instant,
  isRecord,
  Money,
  ok,
  parseCondition,
  parseCurrency,
  parseDate,
  parseDecimal,
  parseDuration,
  parseInstant,
  parseTimeZone,
  Quantity,
  type Result,
  type Scalar,
  type Validity,
} from '@daybook/kernel';
import { errorsAt, type Fault, type Rule } from './dto';
import * as plain from './plain-rules';
import { type JsonSchema, schema } from './schema';

export const MAX_KEYS = 64;

export type Wanted = Readonly<Record<string, Scalar>>;

const decimal: Rule<Decimal> = {
  schema: { type: ['string', 'number'], format: 'decimal' },
  read: parseDecimal,
};
const currency: Rule<string> = { schema: { type: 'string', pattern: CURRENCY_PATTERN }, read: parseCurrency };

const instant: Rule<Instant> = {
  schema: { type: 'string', examples: ['2024-03-10T12:00:00Z'] },
  read: parseInstant,
  // An unescaped plus sign in a query string arrives as a space.
  fromText: (text) => text.replace(/(?<=T[\d:.]{2,20}) (?=\d\d(:?\d\d)?$)/, '+'),
};

const notNegative = plain.refined(decimal, (value) =>
  value.isNegative() ? fail('must not be negative') : ok(value),
);

/** Values of two fields are read by hand: they are in most commands, and a DTO costs ten times as much. */
function pair<A, B, T>(
  [firstKey, first]: [string, Rule<A>],
  [secondKey, second]: [string, Rule<B>],
  combine: (a: A, b: B) => Result<T, Fault>,
): Rule<T>['read'] {
  return (value) => {
    if (!isRecord(value)) return fail(`must be an object with "${firstKey}" and "${secondKey}"`);
    const errors: FieldError[] = [];
    const stray = Object.keys(value).find((key) => key !== firstKey && key !== secondKey);
    if (stray !== undefined) errors.push({ field: stray.slice(0, 160), message: 'is not a known field' });
    const [a, b] = [first.read(value[firstKey] ?? null), second.read(value[secondKey] ?? null)];
    if (!a.ok) errors.push(...errorsAt(firstKey, a.error));
    if (!b.ok) errors.push(...errorsAt(secondKey, b.error));
    return a.ok && b.ok && errors.length === 0 ? combine(a.value, b.value) : fail(errors);
  };
}

function objectSchema(properties: Record<string, JsonSchema>, required: string[]): JsonSchema {
  return { type: 'object', properties, required, additionalProperties: false };
}

const money: Rule<Money> = {
  schema: schema.named(
    'MoneyInput',
    objectSchema({ amount: decimal.schema, currency: currency.schema }, ['amount', 'currency']),
  ).json,
  read: pair(['amount', decimal], ['currency', currency], (amount, code) => ok(new Money(amount, code))),
};

const readMeasured = pair(['amount', notNegative], ['unit', plain.orNull(plain.id)], (amount, unit) =>
  ok(new Quantity(amount, unit)),
);

const quantity: Rule<Quantity> = {
  schema: schema.named('QuantityInput', {
    anyOf: [decimal.schema, objectSchema({ amount: decimal.schema, unit: plain.id.schema }, ['amount'])],
  }).json,
  read: (value) =>
    isRecord(value) && !(value instanceof Decimal)
      ? readMeasured(value)
      : notNegative.read(value).map((amount) => new Quantity(amount, null)),
};

const openEnd = plain.orNull(instant);

const validity: Rule<Validity> = {
  schema: schema.named('ValidityInput', objectSchema({ from: openEnd.schema, to: openEnd.schema }, [])).json,
  read: pair(['from', openEnd], ['to', openEnd], (from, to) =>
    from !== null && to !== null && to <= from ? fail('must end after it starts') : ok({ from, to }),
  ),
};

/** The rules that a DTO's fields are made of: `@Field(is.money) readonly amount!: Money`. */
export const is = {
  ...plain,
  decimal,
  notNegative,
  currency,
  money,
  quantity,
  instant,
  validity,
  date: { schema: schema.date.json, read: parseDate } as Rule<string>,
  duration: { schema: { type: 'string', format: 'duration' }, read: parseDuration } as Rule<string>,
  timeZone: { schema: { type: 'string', examples: ['Europe/Warsaw'] }, read: parseTimeZone } as Rule<string>,
  condition: { schema: schema.condition.json, read: parseCondition } as Rule<Condition>,
  metadata: plain.mapOf(plain.json, { max: MAX_KEYS }),
  /** Names with the values wanted under them, such as `metadata.project=north` in a query string. */
  wanted: { ...plain.mapOf(plain.scalar, { max: MAX_KEYS }), dotted: true } as Rule<Wanted>,
  version: plain.integer(0),
} as const;
