import {
  type Comparator,
  COMPARATORS,
  compileCondition,
  type Condition,
  conjunctsOf,
  type FieldCondition,
  fieldConditionsOf,
  type Operand,
} from '@daybook/kernel';
import { resolveField } from '../keys';
import type { Collection } from '../read-store';

const OPERATORS: Record<Comparator, string> = { eq: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };
const COMPARISONS_PER_STEP = 16;
const CHARACTERS_PER_STEP = 64;

/**
 * A Condition in SQL, where every value of a user is a parameter. SQL compares texts with texts and integers with
 * integers, so that indexes serve them. The rest, such as decimals and features, is left to the kernel's matcher,
 * which a statement calls once for each row that gets so far.
 */
export class WhereClause {
  readonly parameters: (string | number)[] = [];
  readonly sql: string;
  /** How many parts are joined by OR. SQLite may walk an index for each. */
  alternatives = 0;
  private comparisons = 0;
  /** Tests the columns that `sql` hands to `rest_holds`, and tells its cost in steps. */
  readonly rest: ((columns: readonly unknown[]) => [holds: boolean, steps: number]) | undefined;

  constructor(
    private readonly collection: Collection,
    condition: Condition,
  ) {
    const parts = conjunctsOf(condition);
    const terms = ['visit()', ...parts.map((part) => this.of(part, true))];
    const rest = { all: parts.filter((part) => !fieldConditionsOf(part).every((one) => this.isPlain(one))) };
    const keys = [
      ...new Set(fieldConditionsOf(rest).map(({ field }) => resolveField(collection, field).key)),
    ];
    if (keys.length > 0) terms.push(`rest_holds(${keys.map((key) => `"${key}"`).join(', ')})`);
    this.rest = keys.length > 0 ? rowTest(collection, rest, keys) : undefined;
    this.sql = joined(terms, 'AND');
  }

  get stepsPerRow(): number {
    return 1 + Math.floor(this.comparisons / COMPARISONS_PER_STEP);
  }

  /** What SQL cannot compare is taken to be `unknown`, so that every row that may match gets through. */
  private of(condition: Condition, unknown: boolean): string {
    if ('all' in condition)
      return joined(
        condition.all.map((part) => this.of(part, unknown)),
        'AND',
      );
    if ('any' in condition) {
      const parts = condition.any.map((part) => this.of(part, unknown)).filter((part) => part !== '0');
      this.alternatives += parts.filter((part) => part !== '1').length;
      return joined(parts, 'OR');
    }
    // A comparison with a missing field is NULL in SQL, and its negation must be true.
    if ('not' in condition) return `(${this.of(condition.not, !unknown)}) IS NOT TRUE`;
    return this.isPlain(condition) ? joined(this.compare(condition), 'AND') : String(Number(unknown));
  }

  private isPlain(condition: FieldCondition): boolean {
    const { kind } = resolveField(this.collection, condition.field);
    if (kind === 'map' || kind === 'decimal') return false;
    const fits = (operand: Operand | undefined): boolean =>
      operand === undefined || typeof operand === (kind === 'text' ? 'string' : 'number');
    return COMPARATORS.every((comparator) => fits(condition[comparator])) && (condition.in ?? []).every(fits);
  }

  private compare(condition: FieldCondition): string[] {
    const { field, exists, contains, in: listed } = condition;
    const parts: string[] = [];
    if (exists !== undefined) parts.push(`"${field}" IS ${exists ? 'NOT ' : ''}NULL`);
    for (const comparator of COMPARATORS) {
      const operand = condition[comparator];
      if (operand !== undefined) parts.push(`"${field}" ${OPERATORS[comparator]} ${this.bind(operand)}`);
    }
    if (contains !== undefined) parts.push(`instr("${field}", ${this.bind(contains)}) > 0`);
    if (listed) parts.push(`"${field}" IN (${listed.map((operand) => this.bind(operand)).join(', ')})`);
    this.comparisons += parts.length;
    return parts;
  }

  private bind(plain: Operand): string {
    this.parameters.push(plain as string | number);
    return '?';
  }
}

function rowTest(collection: Collection, condition: Condition, keys: readonly string[]): WhereClause['rest'] {
  const { matches, cost } = compileCondition(condition, (field) => collection.keys[field] === 'decimal');
  return (columns) => {
    const row: Record<string, unknown> = {};
    let parsed = 0;
    keys.forEach((key, at) => {
      const value = columns[at];
      const isMap = collection.keys[key] === 'map' && typeof value === 'string';
      row[key] = isMap ? JSON.parse(value) : value;
      if (isMap) parsed += value.length;
    });
    return [matches(row), cost + parsed / CHARACTERS_PER_STEP];
  };
}

/** Joins by halves, because SQLite refuses an expression that is 1,000 levels deep. */
function joined(parts: readonly string[], operator: 'AND' | 'OR'): string {
  if (parts.length <= 1) return parts[0] ?? (operator === 'AND' ? '1' : '0');
  const half = Math.ceil(parts.length / 2);
  return `(${joined(parts.slice(0, half), operator)} ${operator} ${joined(parts.slice(half), operator)})`;
}
