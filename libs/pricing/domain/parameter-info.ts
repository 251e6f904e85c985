import { QUANTITY } from './parameters';
import { unitsOf } from './units';

/** In rising order of how much they ask: a value of a later kind often serves for an earlier one. */
export const PARAMETER_KINDS = ['TEXT', 'BOOLEAN', 'DECIMAL', 'MONEY', 'DATE', 'TIME', 'INSTANT'] as const;
export type ParameterKind = (typeof PARAMETER_KINDS)[number];

const MAX_SUGGESTED_VALUES = 300;
const MAX_SUGGESTED_LENGTH = 128;

/** A parameter that something reads, described well enough to draw a form for it. */
export interface ParameterInfo {
  readonly name: string;
  readonly kind: ParameterKind;
  /** Of a `TEXT` parameter: values that are known to matter. */
  readonly values: readonly string[];
  /** Of a quantity: the unit that a bare decimal is taken to be in, where its calculators agree on one. */
  readonly unit?: string;
}

export function parameter(name: string, kind: ParameterKind, values: readonly string[] = []): ParameterInfo {
  const short = values.filter(({ length }) => length <= MAX_SUGGESTED_LENGTH);
  return { name, kind, values: [...new Set(short)].slice(0, MAX_SUGGESTED_VALUES) };
}

export const QUANTITY_PARAMETER = parameter(QUANTITY, 'DECIMAL');

/** Those that a calculator reads, its quantity with the calculator's unit. */
export function withUnit(
  parameters: readonly ParameterInfo[],
  unit: string | null,
): readonly ParameterInfo[] {
  return unit === null
    ? parameters
    : parameters.map((one) => (one.name === QUANTITY ? { ...one, unit } : one));
}

/** One for each name, of a kind that suits all who read it. */
export function mergeParameters(all: readonly ParameterInfo[]): ParameterInfo[] {
  const byName = new Map<string, ParameterInfo[]>();
  for (const next of all) {
    const same = byName.get(next.name);
    if (same) same.push(next);
    else byName.set(next.name, [next]);
  }
  return [...byName].map(([name, same]) => merged(name, same));
}

function merged(name: string, same: readonly ParameterInfo[]): ParameterInfo {
  const kinds = new Set(same.map(({ kind }) => kind));
  const needsBoth = kinds.has('DATE') && kinds.has('TIME');
  const kind = needsBoth ? 'INSTANT' : (PARAMETER_KINDS.findLast((one) => kinds.has(one)) ?? 'TEXT');
  const [unit, otherUnit] = unitsOf(same);
  const values = kind === 'TEXT' ? suggested(new Set(same.map((one) => one.values))) : [];
  return { name, kind, values, ...(unit !== undefined && otherUnit === undefined && { unit }) };
}

/** A single list is shared rather than copied. */
function suggested(lists: ReadonlySet<readonly string[]>): readonly string[] {
  const values = new Set<string>();
  for (const list of lists) {
    if (lists.size === 1) return list;
    if (values.size >= MAX_SUGGESTED_VALUES) break;
    for (const value of list) values.add(value);
  }
  return [...values].slice(0, MAX_SUGGESTED_VALUES);
}
