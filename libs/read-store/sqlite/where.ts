import {
  type Comparator,
  COMPARATORS,
  type Condition,
  type FieldCondition,
  type Operand,
  operandKey,
} from '@daybook/kernel';
import { type ResolvedField, resolveField } from '../keys';
import type { Collection } from '../read-store';

const OPERATORS: Record<Comparator, string> = { eq: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };

type Reading = 'integer' | 'text' | 'decimal';

/** Translates Conditions to SQL. Every value of a user becomes a parameter, in the order of the text. */
export class WhereClause {
  readonly parameters: (string | number)[] = [];

  constructor(private readonly collection: Collection) {}

  of(condition: Condition): string {
    if ('all' in condition)
      return joined(
        condition.all.map((part) => this.of(part)),
        'AND',
      );
    if ('any' in condition)
      return joined(
        condition.any.map((part) => this.of(part)),
        'OR',
      );
    // A comparison with a missing field is NULL in SQL, and its negation must be true.
    if ('not' in condition) return `(${this.of(condition.not)}) IS NOT TRUE`;
    return joined(this.comparisons(condition), 'AND');
  }

  private comparisons(condition: FieldCondition): string[] {
    const field = resolveField(this.collection, condition.field);
    const parts: string[] = [];
    if (condition.exists !== undefined)
      parts.push(`${this.stored(field)} IS ${condition.exists ? 'NOT ' : ''}NULL`);
    for (const comparator of COMPARATORS) {
      const operand = condition[comparator];
      if (operand === undefined) continue;
      const [reading, value] = readingOf(field, operand) ?? [];
      parts.push(
        reading && value !== undefined
          ? `${this.readAs(reading, field)} ${OPERATORS[comparator]} ${this.bind(value)}`
          : '0',
      );
    }
    if (condition.contains !== undefined)
      parts.push(`instr(${this.stored(field)}, ${this.bind(condition.contains)}) > 0`);
    if (condition.in) parts.push(this.membership(field, condition.in));
    return parts;
  }

  private membership(field: ResolvedField, operands: readonly Operand[]): string {
    const readings = operands.map((operand) => readingOf(field, operand));
    const lists = (['integer', 'text', 'decimal'] as const).flatMap((reading) => {
      const values = readings.flatMap((read) => (read?.[0] === reading ? [read[1]] : []));
      if (values.length === 0) return [];
      return [`${this.readAs(reading, field)} IN (${values.map((value) => this.bind(value)).join(', ')})`];
    });
    return joined(lists, 'OR');
  }

  private readAs(reading: Reading, field: ResolvedField): string {
    const stored = this.stored(field);
    if (reading === 'decimal') return `decimal_key(${stored})`;
    return reading === 'text' && isInteger(field) ? `CAST(${stored} AS TEXT)` : stored;
  }

  private stored({ key, member }: ResolvedField): string {
    return member === undefined ? `"${key}"` : `member_text("${key}", ${this.bind(member)})`;
  }

  private bind(value: string | number): string {
    this.parameters.push(value);
    return '?';
  }
}

function isInteger({ kind }: ResolvedField): boolean {
  return kind === 'integer' || kind === 'sequence';
}

function readingOf(field: ResolvedField, operand: Operand): [Reading, string | number] | undefined {
  if (isInteger(field) && typeof operand === 'number') return ['integer', operand];
  const read = operandKey(operand, field.kind === 'decimal');
  return read && [read.as, read.key];
}

/** Joins by halves, because SQLite refuses an expression that is 1,000 levels deep. */
function joined(parts: readonly string[], operator: 'AND' | 'OR'): string {
  if (parts.length <= 1) return parts[0] ?? (operator === 'AND' ? '1' : '0');
  const half = Math.ceil(parts.length / 2);
  return `(${joined(parts.slice(0, half), operator)} ${operator} ${joined(parts.slice(half), operator)})`;
}
