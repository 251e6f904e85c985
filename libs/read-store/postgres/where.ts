import {
  type Comparator,
  COMPARATORS,
  type Condition,
  type FieldCondition,
  type Operand,
  operandKey,
  textKey,
} from '@daybook/kernel';
import {
  byteaArray,
  bytesOf,
  escapeIdentifier,
  INDEXED_BYTES,
  indexKeyIn,
  indexKeyOf,
  Parameters,
} from '@daybook/postgres';
import { type ResolvedField, resolveField } from '../keys';
import type { Collection } from '../read-store';
import { hexOf } from './tables';

const OPERATORS: Record<Comparator, string> = { eq: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** The texts that the kernel's `decimalKey` reads as decimals match both. */
const DECIMAL_PATTERNS = ['^[+-]?[0-9]{1,64}([.][0-9]{1,64})?$', '^[+-]?0*[0-9]{1,40}([.][0-9]{1,10}0*)?$'];

const READINGS = ['bigint', 'numeric', 'bytea'] as const;
/** The type in which a field and an operand are compared. */
type Reading = (typeof READINGS)[number];

/** Whether an index holds the text whole. Against such a text, index keys compare just as their texts do. */
export function isIndexedWhole(value: unknown): boolean {
  return typeof value !== 'string' || Buffer.byteLength(value) <= INDEXED_BYTES;
}

/** Translates Conditions to SQL. Every name and value of a user becomes a parameter. */
export class WhereClause {
  readonly parameters = new Parameters();
  private readonly members = new Map<string, string>();

  constructor(private readonly collection: Collection) {}

  of(condition: Condition): string {
    if ('all' in condition) return allOf(condition.all.map((part) => this.of(part)));
    if ('any' in condition) return anyOf(condition.any.map((part) => this.of(part)));
    // A comparison with a missing field is NULL in SQL, and its negation must be true.
    if ('not' in condition) return `(${this.of(condition.not)}) IS NOT TRUE`;
    return allOf(this.comparisons(condition));
  }

  private comparisons(condition: FieldCondition): string[] {
    const field = resolveField(this.collection, condition.field);
    const parts: string[] = [];
    if (condition.exists !== undefined)
      parts.push(`${this.indexed(field)} IS ${condition.exists ? 'NOT ' : ''}NULL`);
    for (const comparator of COMPARATORS) {
      const operand = condition[comparator];
      if (operand !== undefined) parts.push(this.comparison(field, comparator, operand));
    }
    if (condition.contains !== undefined) {
      const part = this.parameters.add(bytesOf(condition.contains), 'bytea');
      parts.push(`position(${part} IN ${this.stored(field)}) > 0`);
    }
    if (condition.in) parts.push(this.membership(field, condition.in));
    return parts;
  }

  private comparison(field: ResolvedField, comparator: Comparator, operand: Operand): string {
    const [reading, text] = readingOf(field, operand) ?? [];
    if (reading === undefined || text === undefined) return 'false';
    const operator = OPERATORS[comparator];
    if (reading === 'bytea' && field.kind === 'text' && (comparator === 'eq' || isIndexedWhole(text)))
      return `${this.indexed(field)} ${operator} ${this.parameters.add(indexKeyOf(text), reading)}`;
    const value = this.parameters.add(reading === 'bytea' ? bytesOf(text) : text, reading);
    return `${this.readAs(reading, field)} ${operator} ${value}`;
  }

  private membership(field: ResolvedField, operands: readonly Operand[]): string {
    const readings = operands.map((operand) => readingOf(field, operand));
    return anyOf(
      READINGS.flatMap((reading) => {
        const texts = readings.flatMap((read) => (read?.[0] === reading ? [read[1]] : []));
        if (texts.length === 0) return [];
        const [subject, list] =
          reading === 'bytea' && field.kind === 'text'
            ? [this.indexed(field), byteaArray(texts.map(indexKeyOf))]
            : [this.readAs(reading, field), reading === 'bytea' ? byteaArray(texts) : texts];
        return [`${subject} = ANY (${this.parameters.add(list, `${reading}[]`)})`];
      }),
    );
  }

  private readAs(reading: Reading, field: ResolvedField): string {
    if (field.member !== undefined && reading === 'numeric')
      return `(${escapeIdentifier(field.key)} -> ('#' || ${this.nameOf(field.member)}))::numeric`;
    const stored = this.stored(field);
    if (field.kind !== 'text' && field.kind !== 'map')
      return reading === 'bytea' ? `${stored}::text::bytea` : stored;
    if (reading === 'bytea') return stored;
    const text = `encode(${stored}, 'escape')`;
    const isDecimal = allOf(DECIMAL_PATTERNS.map((pattern) => `${text} COLLATE "C" ~ '${pattern}'`));
    return `(CASE WHEN ${isDecimal} THEN ${text}::numeric END)`;
  }

  private indexed(field: ResolvedField): string {
    return field.kind === 'text' ? indexKeyIn(this.stored(field)) : this.stored(field);
  }

  private stored({ key, member }: ResolvedField): string {
    if (member === undefined) return escapeIdentifier(key);
    return `decode(${escapeIdentifier(key)} ->> ${this.nameOf(member)}, 'hex')`;
  }

  private nameOf(member: string): string {
    const name = this.members.get(member) ?? this.parameters.add(hexOf(member), 'text');
    this.members.set(member, name);
    return name;
  }
}

/** Undefined when the operand can match nothing. */
function readingOf({ kind }: ResolvedField, operand: Operand): [Reading, string] | undefined {
  const read = operandKey(operand, kind === 'decimal');
  if (read?.as !== 'decimal') return read && ['bytea', read.key];
  const isWhole = (kind === 'integer' || kind === 'sequence') && Number.isSafeInteger(operand);
  return [isWhole ? 'bigint' : 'numeric', textKey(operand) ?? ''];
}

function allOf(parts: readonly string[]): string {
  return `(${parts.join(' AND ') || 'true'})`;
}

function anyOf(parts: readonly string[]): string {
  return `(${parts.join(' OR ') || 'false'})`;
}
