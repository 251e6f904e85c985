import { type Aggregate, isList, Timeline } from '@daybook/kernel';
import { type ComponentVersion, sizeOf } from './component-version';
import type { CalculatorDefined, CalculatorDefinition, ComponentVersionDefined } from './events';

/** All that one name stands for: a calculator, a component, or both. */
export interface CatalogueEntry {
  readonly calculator: CalculatorDefinition | null;
  /** Zero if the name is no component. */
  readonly versionCount: number;
  /** Whether any version has had children. If not, a change of version cannot reshape a tree. */
  readonly everComposite: boolean;
  readonly timeline: Timeline<ComponentVersion>;
}

/** Work that reads the catalogue: it yields a name and is handed its entry, so it needs no I/O of its own. */
export type Lookup<Outcome> = Generator<string, Outcome, CatalogueEntry>;

/** A version's size counts names and comparisons, which are smaller than the records that weights count. */
const NAMES_PER_RECORD = 4;

type HeadRow = Omit<CatalogueEntry, 'timeline'>;

const NO_VERSIONS = Timeline.empty(sizeOf);

export const CatalogueEntry: Aggregate<CatalogueEntry, CalculatorDefined | ComponentVersionDefined> = {
  category: 'catalogue',
  initial: { calculator: null, versionCount: 0, everComposite: false, timeline: NO_VERSIONS },

  evolve: (entry, { type, data }) =>
    type === 'CalculatorDefined' ? { ...entry, calculator: data } : withVersion(entry, data),

  weigh: ({ calculator, timeline }) =>
    Object.values(calculator?.fields ?? {}).reduce<number>(
      (weight, field) => weight + (isList(field) ? field.length : 1),
      timeline.size / NAMES_PER_RECORD,
    ),

  snapshot: {
    version: 2,
    *toRows({ timeline, ...head }) {
      yield head satisfies HeadRow;
      yield* timeline.versions();
    },
    fromRows: ([head, ...versions]) => ({
      ...(head as HeadRow),
      timeline: NO_VERSIONS.withAll(versions as ComponentVersion[]),
    }),
    withRows: (entry, versions) => ({
      ...entry,
      timeline: entry.timeline.withAll(versions as ComponentVersion[]),
    }),
  },
};

export function withVersion(entry: CatalogueEntry, version: ComponentVersion): CatalogueEntry {
  return {
    ...entry,
    versionCount: version.version,
    everComposite: entry.everComposite || 'children' in version,
    timeline: entry.timeline.with(version),
  };
}

/** Runs a lookup against a store that answers in its own time. */
export async function lookUp<Outcome>(
  lookup: Lookup<Outcome>,
  entryNamed: (name: string) => Promise<CatalogueEntry>,
): Promise<Outcome> {
  let step = lookup.next();
  while (!step.done) step = lookup.next(await entryNamed(step.value));
  return step.value;
}
