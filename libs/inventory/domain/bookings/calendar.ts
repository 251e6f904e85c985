import type { Instant } from '@daybook/kernel';
import type { Slot } from '../facts';

/**
 * One instance's bookings, as a balanced tree of the instants at which the number of places taken changes. Each node
 * knows the peak within it, so a booking of a year costs no more than one of an hour.
 */
export type Calendar = Node | undefined;

interface Node {
  readonly at: Instant;
  readonly change: bigint;
  readonly left: Calendar;
  readonly right: Calendar;
  readonly height: number;
  /** Of the changes in this subtree. */
  readonly sum: bigint;
  /** The highest running sum of them. */
  readonly peak: bigint;
}

/** Negative `places` take a booking out. */
export function withBooking(calendar: Calendar, { from, to }: Slot, places: bigint): Calendar {
  return withChange(withChange(calendar, from, places), to, -places);
}

export function withChange(tree: Calendar, at: Instant, change: bigint): Calendar {
  if (!tree) return joined(undefined, { at, change }, undefined);
  const { left, right } = tree;
  if (at < tree.at) return balanced(withChange(left, at, change), tree, right);
  if (at > tree.at) return balanced(left, tree, withChange(right, at, change));
  if (tree.change + change !== 0n) return joined(left, { at, change: tree.change + change }, right);
  if (!right) return left;
  let next = right;
  while (next.left) next = next.left;
  return balanced(left, next, withChange(right, next.at, -next.change));
}

export function* changesOf(tree: Calendar): Generator<readonly [at: Instant, change: bigint]> {
  if (!tree) return;
  yield* changesOf(tree.left);
  yield [tree.at, tree.change];
  yield* changesOf(tree.right);
}

/** The most places taken at once, from `from` until `to` or for ever. */
export function peakOf(calendar: Calendar, { from, to }: { from: Instant; to?: Instant }): bigint {
  return larger(takenAt(calendar, from), peakBetween(calendar, 0n, from, to));
}

/** The periods within the slot in which one number of places is taken, and that is `least` or more. */
export function* stretchesOf(
  calendar: Calendar,
  { from, to }: Slot,
  least: bigint,
): Generator<Slot & { readonly taken: bigint }> {
  for (let at = from; at < to;) {
    const taken = takenAt(calendar, at);
    const next = firstReaching(calendar, 0n, at, taken < least ? least : 0n) ?? to;
    if (taken >= least) yield { from: at, to: next < to ? next : to, taken };
    at = next;
  }
}

export function larger(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

function takenAt(tree: Calendar, instant: Instant): bigint {
  if (!tree) return 0n;
  return instant < tree.at ? takenAt(tree.left, instant) : through(tree, 0n) + takenAt(tree.right, instant);
}

/** `before` is what is taken before the subtree. Both ends are exclusive, and open when undefined. */
function peakBetween(
  tree: Calendar,
  before: bigint,
  from: Instant | undefined,
  to: Instant | undefined,
): bigint {
  if (!tree) return 0n;
  if (from === undefined && to === undefined) return before + tree.peak;
  if (to !== undefined && tree.at >= to) return peakBetween(tree.left, before, from, to);
  const taken = through(tree, before);
  if (from !== undefined && tree.at <= from) return peakBetween(tree.right, taken, from, to);
  return larger(
    larger(peakBetween(tree.left, before, from, undefined), taken),
    peakBetween(tree.right, taken, undefined, to),
  );
}

/** The first change after an instant that leaves `least` or more places taken. */
function firstReaching(tree: Calendar, before: bigint, after: Instant, least: bigint): Instant | undefined {
  if (!tree || before + tree.peak < least) return undefined;
  const taken = through(tree, before);
  const early =
    tree.at > after
      ? (firstReaching(tree.left, before, after, least) ?? (taken >= least ? tree.at : undefined))
      : undefined;
  return early ?? firstReaching(tree.right, taken, after, least);
}

function through({ left, change }: Pick<Node, 'left' | 'change'>, before: bigint): bigint {
  return before + (left?.sum ?? 0n) + change;
}

function joined(left: Calendar, { at, change }: Pick<Node, 'at' | 'change'>, right: Calendar): Node {
  const here = through({ left, change }, 0n);
  const peak = larger(left?.peak ?? here, here + larger(right?.peak ?? 0n, 0n));
  const height = 1 + Math.max(heightOf(left), heightOf(right));
  return { at, change, left, right, height, sum: here + (right?.sum ?? 0n), peak };
}

/** The rotations of an AVL tree. */
function balanced(left: Calendar, node: Node, right: Calendar): Node {
  if (left && left.height > heightOf(right) + 1) {
    const inner = left.right;
    return inner && inner.height > heightOf(left.left)
      ? joined(joined(left.left, left, inner.left), inner, joined(inner.right, node, right))
      : joined(left.left, left, joined(inner, node, right));
  }
  if (right && right.height > heightOf(left) + 1) {
    const inner = right.left;
    return inner && inner.height > heightOf(right.right)
      ? joined(joined(left, node, inner.left), inner, joined(inner.right, right, right.right))
      : joined(joined(left, node, inner), right, right.right);
  }
  return joined(left, node, right);
}

function heightOf(tree: Calendar): number {
  return tree?.height ?? 0;
}
