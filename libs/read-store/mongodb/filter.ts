import { COMPARATORS, type Condition, type FieldCondition, type Operand, operandKey } from '@daybook/kernel';
import { type ResolvedField, resolveField } from '../keys';
import type { Collection, Document, Search } from '../read-store';
import { memberName, pathOf } from './stored-form';

export type Filter = Readonly<Record<string, unknown>>;

const EVERYTHING: Filter = {};
const NOTHING: Filter = { _id: { $in: [] } };

/** An operand as it is compared, and the path of the stored form that it is compared with. */
interface Reading {
  readonly path: string;
  readonly value: string | number;
}

/** Users' names and values appear only as the operands of operators, never as field names. */
export function filterOf(collection: Collection, condition: Condition = { all: [] }): Filter {
  if ('all' in condition) return allOf(condition.all.map((part) => filterOf(collection, part)));
  if ('any' in condition) return anyOf(condition.any.map((part) => filterOf(collection, part)));
  if ('not' in condition) return not(filterOf(collection, condition.not));
  return allOf(comparisons(resolveField(collection, condition.field), condition));
}

/** The condition, narrowed to what comes after the last document seen. */
export function searchFilter<Doc extends Document>(collection: Collection<Doc>, search: Search<Doc>): Filter {
  const { where, orderBy, descending, after = [] } = search;
  const paths = orderBy.map((key) => pathOf(key));
  const [first = '_id'] = paths;
  const beyond = descending ? '$lt' : '$gt';
  const parts = [filterOf(collection, where)];
  // A bound on the first key lets the planner start inside an index, and use one that is partial.
  if (after.length > 1) parts.push({ [first]: { [`${beyond}e`]: after[0] } });
  if (after.length === 0 && first !== '_id' && collection.keys[first] !== 'sequence')
    parts.push({ [first]: { $exists: true } });
  const differingAt = (last: number): Filter =>
    Object.fromEntries(
      paths.slice(0, last + 1).map((path, at) => [path, { [at === last ? beyond : '$eq']: after[at] }]),
    );
  if (after.length > 0) parts.push(anyOf(after.map((_, last) => differingAt(last))));
  return allOf(parts);
}

function comparisons(field: ResolvedField, condition: FieldCondition): Filter[] {
  const parts: Filter[] = [];
  if (condition.exists !== undefined) {
    const exists = within(
      field,
      field.member === undefined ? { [pathOf(field.key)]: { $exists: true } } : {},
    );
    parts.push(condition.exists ? exists : not(exists));
  }
  for (const comparator of COMPARATORS) {
    const operand = condition[comparator];
    if (operand === undefined) continue;
    const reading = readingOf(field, operand);
    parts.push(reading ? within(field, { [reading.path]: { [`$${comparator}`]: reading.value } }) : NOTHING);
  }
  if (condition.contains !== undefined)
    parts.push({ [pathOf(field.key)]: { $regex: literalPattern(condition.contains) } });
  if (condition.in) parts.push(membership(field, condition.in));
  return parts;
}

/** Every ASCII character but letters and digits goes by its code: a pattern may not even hold a NUL. */
function literalPattern(text: string): string {
  return text.replace(
    /[^a-z\d\x80-\uffff]/gi,
    (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function membership(field: ResolvedField, operands: readonly Operand[]): Filter {
  const readings = operands.flatMap((operand) => readingOf(field, operand) ?? []);
  const paths = [...new Set(readings.map(({ path }) => path))];
  const valuesAt = (path: string): unknown[] =>
    readings.flatMap((one) => (one.path === path ? one.value : []));
  return anyOf(paths.map((path) => within(field, { [path]: { $in: valuesAt(path) } })));
}

function within({ key, member }: ResolvedField, test: Filter): Filter {
  return member === undefined
    ? test
    : { [key]: { $elemMatch: { name: { $eq: memberName(member) }, ...test } } };
}

function readingOf({ key, kind }: ResolvedField, operand: Operand): Reading | undefined {
  const read = operandKey(operand, kind === 'decimal');
  if (!read) return undefined;
  if (kind === 'map') return { path: read.as, value: read.key };
  if ((kind === 'integer' || kind === 'sequence') && typeof operand === 'number')
    return { path: pathOf(key), value: operand };
  return { path: pathOf(key, read.as === kind ? 'own' : read.as), value: read.key };
}

function not(filter: Filter): Filter {
  if (filter === EVERYTHING) return NOTHING;
  return filter === NOTHING ? EVERYTHING : { $nor: [filter] };
}

// MongoDB refuses an empty $and or $or.
function allOf(filters: readonly Filter[]): Filter {
  const parts = filters.filter((filter) => filter !== EVERYTHING);
  return parts.length > 1 ? { $and: parts } : (parts[0] ?? EVERYTHING);
}

function anyOf(parts: readonly Filter[]): Filter {
  return parts.length > 1 ? { $or: parts } : (parts[0] ?? NOTHING);
}
