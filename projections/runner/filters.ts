// The conditions behind the parameters that lists share. Each gives none when its parameter is left out.
import type { Wanted } from '@daybook/contract';
import { type Condition, foldCase, type Instant, textKey } from '@daybook/kernel';

/** What `containing` looks through: keep it in the document, under a `text` key named `searchText`. */
export function searchTextOf(...texts: readonly (string | null | undefined)[]): string {
  return [...new Set(texts.flatMap((text) => (text ? foldCase(text) : [])))].join('\n');
}

export function containing(q: string | undefined): Condition[] {
  if (!q) return [];
  // No id or name holds a line feed, so one must not match the seam between them.
  return [q.includes('\n') ? { any: [] } : { field: 'searchText', contains: foldCase(q) }];
}

/** `from` ≤ the key < `to`. Give the collection an index that ends in the key. */
export function during(
  field: string,
  { from, to }: { readonly from?: Instant; readonly to?: Instant },
): Condition[] {
  return (from ?? to) ? [{ field, gte: from, lt: to }] : [];
}

/** Over a `map` key named `features`. */
export function withFeatures(wanted: Wanted = {}): Condition[] {
  return Object.entries(wanted).map(([name, value]) => ({ field: `features.${name}`, eq: textKey(value) }));
}

/**
 * The same condition in a form that no index serves. A planner without statistics may otherwise walk the index
 * of a product's 100,000 instances rather than look up the one serial number.
 */
export function unindexed(condition: Condition): Condition {
  return { not: { not: condition } };
}
