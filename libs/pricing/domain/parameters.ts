import {
  type Budget,
  fail,
  formatDecimal,
  FRACTION_DIGITS,
  isRecord,
  type Json,
  type JsonObject,
  Money,
  ok,
  own,
  parseCurrency,
  parseDecimal,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { Calendar, type Moment, startOfDay } from './calendar';
import { exactly, type ExactPrice } from './exact-price';
import { Fraction } from './fraction';
import type { TimedChoice } from './pieces';

export const QUANTITY = 'quantity';

/** Values that can be copied in one step. */
const VALUES_PER_STEP = 4;

/** A quantity with its unit. The amount is a fraction, since a second is no decimal in hours. */
export class Measure {
  constructor(
    readonly amount: Fraction,
    readonly unit: string,
  ) {}
}

/** A caller's JSON, or a value worked out on the way, which is exact and is not checked again. */
export type ParameterValue = Json | Money | Fraction | Measure;
type Values = Readonly<Record<string, ParameterValue>>;

/** Reads a parameter as one kind, or says what it must be. */
export type Reading<T> = (value: ParameterValue) => Result<T, string>;

/** What holds for a layer of parameters and those over it. */
interface Scope {
  readonly budget: Budget;
  readonly calendar: Calendar;
  /** By parameter, the time zone in which it is a date. */
  readonly timeZones: ReadonlyMap<string, string>;
  /** Set while a piece of a period is priced. */
  readonly piece?: { readonly names: readonly string[]; readonly choices: TimedChoice[] };
}

/** The inputs of a calculation. Each is checked only when something reads it. */
export class Parameters {
  private json: JsonObject | undefined;
  private subject: object | undefined;
  private readonly size: number;

  private constructor(
    private readonly values: Values,
    private readonly scope: Scope,
    private readonly beneath?: Parameters,
  ) {
    this.size = Object.keys(values).length + (beneath?.size ?? 0);
  }

  static of(values: Values, budget: Budget): Parameters {
    return new Parameters(values, { budget, calendar: new Calendar(budget), timeZones: new Map() });
  }

  get budget(): Budget {
    return this.scope.budget;
  }

  get calendar(): Calendar {
    return this.scope.calendar;
  }

  /** Undefined for null too. */
  get(name: string): NonNullable<ParameterValue> | undefined {
    return own(this.values, name) ?? this.beneath?.get(name);
  }

  with(values: Values): Parameters {
    return new Parameters(values, this.scope, this);
  }

  withQuantity(quantity: Fraction | Measure): Parameters {
    return this.with({ quantity });
  }

  /** Fixes the time zone in which one parameter is a date. Its value stays, for whatever reads its time of day. */
  withDateIn(name: string, timeZone: string): Parameters {
    const timeZones = new Map(this.scope.timeZones).set(name, timeZone);
    return new Parameters({}, { ...this.scope, timeZones }, this);
  }

  /** Sets the parameters that tell when a piece starts. Whatever chooses by one of them is added to `choices`. */
  atStartOfPiece(values: Values, choices: TimedChoice[]): Parameters {
    return new Parameters(values, { ...this.scope, piece: { names: Object.keys(values), choices } }, this);
  }

  noteChoice(name: string, choice: TimedChoice): void {
    const { piece } = this.scope;
    if (piece?.names.includes(name)) piece.choices.push(choice);
  }

  moment(name: string): Result<Moment> {
    return this.read(name, (value) => this.calendar.parse(value));
  }

  /** The local time at which its date starts. */
  day(name: string, timeZone = this.scope.timeZones.get(name) ?? 'UTC'): Result<number> {
    return this.moment(name).map((moment) => startOfDay(this.calendar.localTime(moment, timeZone)));
  }

  read<T>(name: string, reading: Reading<T>): Result<T> {
    this.budget.spend();
    const value = this.get(name);
    if (value === undefined) return refuse('MISSING_PARAMETER', `The parameter ${quoted(name)} is missing.`);
    const read = reading(value);
    return read.ok ? read : refuse('INVALID_PARAMETER', `The parameter ${this.show(name)}, ${read.error}.`);
  }

  quantity(): Result<Fraction> {
    return this.read(QUANTITY, asQuantity);
  }

  /** The name and the value, for a message. */
  show(name: string): string {
    const value = jsonOf(this.get(name) ?? null);
    return `${quoted(name)}, given as ${typeof value === 'string' ? quoted(value) : JSON.stringify(value).slice(0, 160)}`;
  }

  /** What a condition is asked about. */
  toSubject(): object {
    if (!this.subject) this.budget.spend(Math.ceil(this.size / VALUES_PER_STEP));
    return (this.subject ??= {
      ...this.beneath?.toSubject(),
      ...mapValues(this.values, (value) => comparable(jsonOf(value))),
    });
  }

  /** What a predicate is asked about. */
  toJSON(): JsonObject {
    return (this.json ??= {
      ...this.beneath?.toJSON(),
      ...mapValues(this.values, jsonOf),
    });
  }
}

export function jsonOf(value: ParameterValue): Json {
  if (value instanceof Fraction) return formatDecimal(value.rounded(FRACTION_DIGITS));
  if (value instanceof Measure) return { amount: jsonOf(value.amount), unit: value.unit };
  return value instanceof Money ? { ...value.rounded(FRACTION_DIGITS).toJSON() } : value;
}

/** Gives Money and quantities a decimal `amount`, which no operand can read as text, and Money its ISO code. */
function comparable(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const [amount, currency] = [parseDecimal(value.amount), parseCurrency(value.currency)];
  if (amount.ok && currency.ok) return { ...value, amount: amount.value, currency: currency.value };
  const isQuantity = 'unit' in value || Object.keys(value).length === 1;
  return amount.ok && isQuantity ? { ...value, amount: amount.value } : mapValues(value, comparable);
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
}

const asDecimal = (value: unknown): Result<Fraction, string> =>
  value instanceof Fraction ? ok(value) : parseDecimal(value).map((decimal) => Fraction.of(decimal));

/** A decimal, or the amount of `{amount, unit?}`. */
export const asQuantity: Reading<Fraction> = (value) =>
  asDecimal(isRecord(value) && 'amount' in value && !('currency' in value) ? value.amount : value).flatMap(
    (quantity) => (quantity.isBelow(Fraction.ZERO) ? fail('must not be negative') : ok(quantity)),
  );

export const asMoney: Reading<ExactPrice> = (value) => {
  if (value instanceof Money) return ok(exactly(value));
  const { amount, currency } = isRecord(value) ? value : { amount: null, currency: null };
  const [decimal, code] = [asDecimal(amount), parseCurrency(currency)];
  return decimal.ok && code.ok
    ? ok({ amount: decimal.value, currency: code.value })
    : fail('must be Money such as {"amount": "12.50", "currency": "EUR"}');
};

/** A decimal, or the amount of Money or of a quantity. */
export const asNumber: Reading<Fraction> = (value) => {
  if (isRecord(value) && 'currency' in value) return asMoney(value).map(({ amount }) => amount);
  return isRecord(value) ? asQuantity(value) : asDecimal(value);
};
