import { type Budget, DAWN, type Instant, ok, quoted, type Result, Validity } from '@daybook/kernel';
import { type CatalogueEntry, type Lookup, withVersion } from './catalogue-entry';
import { type ComponentTree, treeOf } from './component-tree';
import type { ComponentVersion } from './component-version';
import { checkDependencies, invalidComponent } from './dependencies';
import type { ComponentDefinition, CompositeParts, SimpleParts } from './events';

/** Of a commit's budget, what may go to shapes that a tree had or will have. */
const SHARE_FOR_OTHER_TIMES = 1 / 3;

export type ComponentRequest<Applicability> = (SimpleParts | CompositeParts) &
  Pick<ComponentDefinition<Applicability>, 'name' | 'validity' | 'applicability'>;

export function* decideVersion<Applicability extends ComponentVersion['applicability']>(
  request: ComponentRequest<Applicability>,
  now: Instant,
  budget: Budget,
): Lookup<Result<ComponentDefinition<Applicability>>> {
  const wellFormed = 'calculator' in request ? checkMappings(request) : checkChildren(request);
  if (!wellFormed.ok) return wellFormed;
  const before = yield request.name;
  const version = { ...request, version: before.versionCount + 1 };
  const sound = yield* checkTrees(version, withVersion(before, version), now, budget);
  return sound.map(() => version);
}

function checkMappings({ parameterMappings }: SimpleParts): Result<undefined> {
  const targets = Object.values(parameterMappings);
  const repeated = targets.find((target, index) => targets.indexOf(target) < index);
  return repeated === undefined
    ? ok()
    : invalidComponent(`More than one parameter is mapped to ${quoted(repeated)}.`);
}

function checkChildren(parts: CompositeParts): Result<undefined> {
  return parts.children.length === 0
    ? invalidComponent('A composite component needs at least one child.')
    : checkDependencies(parts);
}

/**
 * Expands the tree in every shape that it takes while the version is in force, so versions that are never in force
 * together make no cycle. Of a history too long for one request, the rest is checked when it is priced.
 */
function* checkTrees(
  version: ComponentVersion,
  entry: CatalogueEntry,
  now: Instant,
  budget: Budget,
): Lookup<Result<unknown>> {
  const { name, validity } = version;
  let at: string | null = validity.from ?? DAWN;
  const expand = function* (instant: string): Lookup<Result<ComponentTree>> {
    const tree = yield* treeOf(name, entry, instant);
    if (tree.ok) budget.spend(tree.value.steps);
    return tree;
  };
  if ('calculator' in version) return yield* expand(at);
  while (at !== null && (validity.to === null || at < validity.to)) {
    const inForce: ComponentVersion | null = entry.timeline.at(at);
    if (inForce === version) {
      const tree: Result<ComponentTree> = yield* expand(at);
      if (!tree.ok) return tree;
      at = tree.value.changesAt;
    } else at = inForce?.validity.to ?? null;
    budget.spend();
    if (at !== null && budget.spent > budget.limit * SHARE_FOR_OTHER_TIMES)
      return Validity.isValidAt(validity, now) ? yield* expand(now) : ok();
  }
  return ok();
}
