import {
  type Comparator,
  COMPARATORS,
  type Condition,
  type FieldCondition,
  type Operand,
  operandKey,
  textKey,
} from './condition';
import { Decimal, decimalKey, formatDecimal } from './decimal';
import { isRecord, own } from './json';
import { compareText } from './text';

const TESTS_PER_STEP = 32;
const CHARACTERS_PER_TEST = 8;
const TESTS_PER_FIELD = 8;

/** A condition made ready for many subjects: its operands are parsed, and it reads each field once a subject. */
export interface Matcher {
  /** The most steps of a `Budget` that one subject takes; at least 1. */
  readonly cost: number;
  readonly matches: (subject: object) => boolean;
}

const matchers = new WeakMap<Condition, Matcher>();

/** Compiled once for each condition object. */
export function matcherOf(condition: Condition): Matcher {
  let matcher = matchers.get(condition);
  if (!matcher) matchers.set(condition, (matcher = compileCondition(condition)));
  return matcher;
}

export function satisfies(subject: object, condition: Condition): boolean {
  return matcherOf(condition).matches(subject);
}

/** `isDecimal` names the fields that compare as decimals even with a text operand. */
export function compileCondition(
  condition: Condition,
  isDecimal = (field: string): boolean => field === 'quantity',
): Matcher {
  const compiler = new Compiler(isDecimal);
  const test = compiler.compile(condition);
  return { cost: Math.ceil(compiler.tests / TESTS_PER_STEP), matches: (subject) => test({ subject }) };
}

/** Made anew for each match, so that a field can tell whether it has read this one. */
interface Row {
  readonly subject: object;
}

type Test = (row: Row) => boolean;

const HOLDS: Record<Exclude<Comparator, 'eq'>, (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

class Compiler {
  tests = 0;
  private readonly fields = new Map<string, Field>();

  constructor(private readonly isDecimal: (field: string) => boolean) {}

  compile(condition: Condition): Test {
    this.tests++;
    if ('all' in condition) return allOf(condition.all.map((part) => this.compile(part)));
    if ('any' in condition) {
      const parts = withListsJoined(condition.any).map((part) => this.compile(part));
      return (row) => parts.some((part) => part(row));
    }
    if (!('not' in condition)) return allOf(this.comparisons(condition));
    const inner = this.compile(condition.not);
    return (row) => !inner(row);
  }

  private comparisons(condition: FieldCondition): Test[] {
    const field = this.field(condition.field);
    const { exists, contains, in: listed } = condition;
    const parts: Test[] = [];
    if (exists !== undefined) parts.push((row) => (field.of(row).value !== undefined) === exists);
    if (contains !== undefined) parts.push((row) => field.of(row).text?.includes(contains) ?? false);
    for (const comparator of COMPARATORS) {
      const operand = condition[comparator];
      if (operand === undefined) continue;
      parts.push(
        comparator === 'eq' ? this.among(field, [operand]) : this.ordered(field, HOLDS[comparator], operand),
      );
    }
    if (listed) parts.push(this.among(field, listed));
    this.tests += parts.length;
    return parts;
  }

  private ordered(field: Field, holds: (order: number) => boolean, operand: Operand): Test {
    const { text, decimal, currency } = field.keysOf(operand);
    this.tests += (text ?? decimal ?? '').length / CHARACTERS_PER_TEST;
    return (row) => {
      const read = field.of(row);
      if (currency !== undefined && currency !== read.currency) return false;
      const [left, right] =
        text !== undefined && !read.isAmount ? [read.text, text] : [read.decimal, decimal];
      return left !== undefined && right !== undefined && holds(compareText(left, right));
    };
  }

  private among(field: Field, operands: readonly Operand[]): Test {
    const [texts, numbers, amounts] = [new Set<unknown>(), new Set<unknown>(), new Set<unknown>()];
    for (const operand of new Set(operands)) {
      const { text, decimal, currency = '' } = field.keysOf(operand);
      if (text !== undefined) texts.add(text);
      if (decimal === undefined) continue;
      amounts.add(currency + decimal);
      if (text === undefined && currency === '') numbers.add(decimal);
    }
    return (row) => {
      const read = field.of(row);
      if (read.isAmount) return amounts.has(read.decimal) || amounts.has(`${read.currency}${read.decimal}`);
      return (texts.size > 0 && texts.has(read.text)) || (numbers.size > 0 && numbers.has(read.decimal));
    };
  }

  private field(path: string): Field {
    let field = this.fields.get(path);
    if (field) return field;
    this.fields.set(path, (field = new Field(new Path(path), this.isDecimal(path))));
    this.tests += TESTS_PER_FIELD;
    return field;
  }
}

function allOf(parts: readonly Test[]): Test {
  const [only] = parts;
  return only && parts.length === 1 ? only : (row) => parts.every((part) => part(row));
}

/** Alternatives that each give values for one field are a single look into a set. */
function withListsJoined(alternatives: readonly Condition[]): Condition[] {
  const lists = new Map<string, (readonly Operand[])[]>();
  const others = alternatives.filter((part) => {
    if (!('field' in part) || Object.keys(part).length !== 2) return true;
    const values = part.eq === undefined ? part.in : [part.eq];
    if (values && !lists.get(part.field)?.push(values)) lists.set(part.field, [values]);
    return !values;
  });
  return [...Array.from(lists, ([field, values]) => ({ field, in: values.flat() })), ...others];
}

/** One field of the subject at hand, in each form that it has been asked for. */
class Field {
  value: unknown;
  private row: Row | undefined;
  private asText: string | undefined | null = null;
  private asDecimal: string | undefined | null = null;

  constructor(
    private readonly path: Path,
    private readonly isDecimal: boolean,
  ) {}

  of(row: Row): this {
    if (row === this.row) return this;
    this.row = row;
    this.value = this.path.within(row.subject) ?? undefined;
    this.asText = this.asDecimal = null;
    return this;
  }

  /** Money, a Quantity or a Decimal, which compare as decimals with any operand. */
  get isAmount(): boolean {
    return isRecord(this.value);
  }

  get currency(): string | undefined {
    return isRecord(this.value) && typeof this.value.currency === 'string' ? this.value.currency : undefined;
  }

  get text(): string | undefined {
    if (this.asText === null) this.asText = textKey(this.value);
    return this.asText;
  }

  get decimal(): string | undefined {
    if (this.asDecimal === null) this.asDecimal = decimalKey(amountOf(this.value));
    return this.asDecimal;
  }

  keysOf(operand: Operand): { text?: string; decimal?: string; currency?: string } {
    if (typeof operand === 'object')
      return { decimal: decimalKey(operand.amount), currency: operand.currency };
    const read = operandKey(operand, this.isDecimal);
    return read?.as === 'text' ? { text: read.key, decimal: decimalKey(operand) } : { decimal: read?.key };
  }
}

function amountOf(value: unknown): unknown {
  if (value instanceof Decimal) return formatDecimal(value);
  return isRecord(value) ? amountOf(value.amount) : value;
}

/** A key may itself hold dots, so the whole path is tried as a key before it is split. */
class Path {
  private readonly head: string;
  private rest: Path | undefined;

  constructor(private readonly whole: string) {
    this.head = whole.split('.', 1)[0] ?? whole;
  }

  within(subject: unknown): unknown {
    if (!isRecord(subject)) return undefined;
    if (this.head === this.whole || Object.hasOwn(subject, this.whole)) return own(subject, this.whole);
    this.rest ??= new Path(this.whole.slice(this.head.length + 1));
    return this.rest.within(own(subject, this.head));
  }
}
