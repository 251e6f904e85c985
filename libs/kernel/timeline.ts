import { SortedMap } from './sorted-map';
import type { Validity } from './validity';

/** These sort before and after every instant. */
export const DAWN = '';
const DUSK = '~';

export interface Versioned {
  /** Rises with each definition. */
  readonly version: number;
  readonly validity: Validity;
}

/** The versions that start at one instant, by their ends. One that ends sooner is newer, or it would be let go. */
interface Cohort<Version> {
  readonly start: string;
  readonly byEnd: SortedMap<string, Version>;
  readonly lastEnd: string;
}

/** An AVL tree by start. It is its own, and no SortedMap, because a search needs the `reach` of each branch. */
type Tree<Version> = {
  readonly cohort: Cohort<Version>;
  readonly earlier: Tree<Version>;
  readonly later: Tree<Version>;
  readonly height: number;
  /** The last end of any version in it. */
  readonly reach: string;
} | null;

/**
 * Which version of something is in force when: of the valid ones that which starts latest, and then the newest.
 * Adding and finding one take logarithmic time, in whatever order of time they are defined.
 */
export class Timeline<Version extends Versioned> {
  private constructor(
    private readonly tree: Tree<Version>,
    private readonly sizeOf: (version: Version) => number,
    /** The sizes of the versions that it keeps, summed. */
    readonly size: number,
  ) {}

  static empty<Version extends Versioned>(sizeOf: (version: Version) => number = () => 1): Timeline<Version> {
    return new Timeline<Version>(null, sizeOf, 0);
  }

  static of<Version extends Versioned>(versions: readonly Version[]): Timeline<Version> {
    return Timeline.empty<Version>().withAll(versions);
  }

  at(instant: string): Version | null {
    for (const [end, version] of cohortAt(this.tree, instant)?.byEnd.entries(instant) ?? [])
      if (end > instant) return version;
    return null;
  }

  /** The first instant after this one at which another version, or none, takes over. */
  nextChangeAfter(instant: string): string | null {
    let change = this.at(instant)?.validity.to ?? DUSK;
    for (let { tree } = this; tree; tree = tree.cohort.start > instant ? tree.earlier : tree.later)
      if (tree.cohort.start > instant && tree.cohort.start < change) change = tree.cohort.start;
    return change === DUSK ? null : change;
  }

  /** Those that it keeps, in an order in which they can be added again. */
  versions(): Iterable<Version> {
    return versionsIn(this.tree);
  }

  /** It must be newer than all that start with it. Those of them that do not outlast it are let go. */
  with(added: Version): Timeline<Version> {
    const [start, end] = [added.validity.from ?? DAWN, added.validity.to ?? DUSK];
    let size = this.size + this.sizeOf(added);
    const tree = changed(this.tree, start, (known) => {
      let byEnd = known?.byEnd ?? SortedMap.of<string, Version>();
      for (const [olderEnd, older] of known?.byEnd.entries() ?? []) {
        if (olderEnd > end) break;
        byEnd = byEnd.without(olderEnd);
        size -= this.sizeOf(older);
      }
      return { start, byEnd: byEnd.with(end, added), lastEnd: latest(end, known?.lastEnd) };
    });
    return new Timeline(tree, this.sizeOf, size);
  }

  withAll(versions: readonly Version[]): Timeline<Version> {
    return versions.reduce<Timeline<Version>>((timeline, version) => timeline.with(version), this);
  }
}

function latest(a: string, b = DAWN): string {
  return a < b ? b : a;
}

/** The last that has started and not ended. */
function cohortAt<Version>(tree: Tree<Version>, instant: string): Cohort<Version> | undefined {
  if (!tree || tree.reach <= instant) return undefined;
  const { cohort, earlier, later } = tree;
  if (cohort.start > instant) return cohortAt(earlier, instant);
  return cohortAt(later, instant) ?? (cohort.lastEnd > instant ? cohort : cohortAt(earlier, instant));
}

function* versionsIn<Version>(tree: Tree<Version>): Iterable<Version> {
  if (!tree) return;
  yield* versionsIn(tree.earlier);
  for (const [, version] of tree.cohort.byEnd.entriesReversed()) yield version;
  yield* versionsIn(tree.later);
}

function changed<Version>(
  tree: Tree<Version>,
  start: string,
  change: (known: Cohort<Version> | undefined) => Cohort<Version>,
): Tree<Version> {
  if (!tree) return joined(null, change(undefined), null);
  const { cohort, earlier, later } = tree;
  if (start === cohort.start) return joined(earlier, change(cohort), later);
  return start < cohort.start
    ? balanced(changed(earlier, start, change), cohort, later)
    : balanced(earlier, cohort, changed(later, start, change));
}

const heightOf = (tree: Tree<unknown>): number => tree?.height ?? 0;

function joined<Version>(
  earlier: Tree<Version>,
  cohort: Cohort<Version>,
  later: Tree<Version>,
): Tree<Version> {
  const height = 1 + Math.max(heightOf(earlier), heightOf(later));
  return {
    cohort,
    earlier,
    later,
    height,
    reach: latest(latest(cohort.lastEnd, earlier?.reach), later?.reach),
  };
}

function balanced<Version>(
  earlier: Tree<Version>,
  cohort: Cohort<Version>,
  later: Tree<Version>,
): Tree<Version> {
  if (earlier && earlier.height > heightOf(later) + 1) {
    const { earlier: outer, later: inner } = earlier;
    return inner && inner.height > heightOf(outer)
      ? joined(joined(outer, earlier.cohort, inner.earlier), inner.cohort, joined(inner.later, cohort, later))
      : joined(outer, earlier.cohort, joined(inner, cohort, later));
  }
  if (later && later.height > heightOf(earlier) + 1) {
    const { earlier: inner, later: outer } = later;
    return inner && inner.height > heightOf(outer)
      ? joined(joined(earlier, cohort, inner.earlier), inner.cohort, joined(inner.later, later.cohort, outer))
      : joined(joined(earlier, cohort, inner), later.cohort, outer);
  }
  return joined(earlier, cohort, later);
}
