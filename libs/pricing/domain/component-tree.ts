import {
  type Failure,
  MAX_TREE_DEPTH,
  MAX_TREE_NODES,
  notFound,
  ok,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { type Calculator, findCalculator } from './calculator';
import type { CatalogueEntry, Lookup } from './catalogue-entry';
import { type ComponentVersion, sizeOf } from './component-version';
import { invalidComponent, showCycle } from './dependencies';
import type { CompositeParts, SimpleParts } from './events';
import { MAX_TREE_SIZE } from './limits';
import { QUANTITY } from './parameters';
import { unitsOf } from './units';

const STEPS_PER_NODE = 2;

export interface Leaf {
  readonly kind: 'leaf';
  readonly name: string;
  /** Null where a child names a calculator. */
  readonly version: (ComponentVersion & SimpleParts) | null;
  readonly calculator: Calculator;
  /** In which it takes the caller's `quantity`. */
  readonly unit: string | null;
}

export interface Branch {
  readonly kind: 'branch';
  readonly name: string;
  readonly version: ComponentVersion & CompositeParts;
  readonly children: readonly TreeNode[];
  /** That of its children, if they agree on one. */
  readonly unit: string | null;
}

/** A component with no version in force. It is a fault only if a calculation reaches it. */
export interface Gap {
  readonly kind: 'gap';
  readonly name: string;
  readonly at: string;
  readonly unit?: never;
}

export type TreeNode = Leaf | Branch | Gap;

/** A component as it stands at one instant, with all that its price needs. */
export interface ComponentTree {
  readonly root: TreeNode;
  /** What expanding it took, for a budget. */
  readonly steps: number;
  /** When its shape may next change; null if it never does. */
  readonly changesAt: string | null;
}

export function noValidVersion({ name, at }: Pick<Gap, 'name' | 'at'>): Failure {
  return refuse('NO_VALID_VERSION', `The component ${quoted(name)} has no version that is valid at ${at}.`);
}

export function* findComponent(name: string): Lookup<Result<CatalogueEntry>> {
  const entry = yield name;
  return entry.versionCount > 0 ? ok(entry) : notFound('component', name);
}

export function* findTree(name: string, at: string): Lookup<Result<ComponentTree>> {
  const entry = yield* findComponent(name);
  return entry.ok ? yield* treeOf(name, entry.value, at) : entry;
}

/** A child may have been redefined since its parent was, so the limits are checked on every expansion. */
export function* treeOf(name: string, entry: CatalogueEntry, at: string): Lookup<Result<ComponentTree>> {
  const expansion = new Expansion(name, at);
  const root = yield* expansion.node(name, entry);
  return root.map((node) => ({
    root: node,
    steps: expansion.nodes * STEPS_PER_NODE,
    changesAt: expansion.changesAt,
  }));
}

class Expansion {
  changesAt: string | null = null;
  nodes = 0;
  private size = 0;
  private readonly path: string[] = [];

  constructor(
    private readonly rootName: string,
    private readonly at: string,
  ) {}

  *node(name: string, { versionCount, everComposite, timeline }: CatalogueEntry): Lookup<Result<TreeNode>> {
    if (this.path.includes(name))
      return invalidComponent(`The components form a cycle: ${showCycle(this.path, name)}.`);
    if (this.path.length === MAX_TREE_DEPTH) return this.tooLarge(`be at most ${MAX_TREE_DEPTH} levels deep`);
    if (++this.nodes > MAX_TREE_NODES)
      return this.tooLarge(`have at most ${MAX_TREE_NODES} nodes, each counted as often as it appears`);
    if (versionCount === 0) return yield* this.leaf(name, null);

    const next = everComposite ? timeline.nextChangeAfter(this.at) : null;
    if (next !== null && (this.changesAt === null || next < this.changesAt)) this.changesAt = next;
    const version = timeline.at(this.at);
    if (!version) return ok({ kind: 'gap', name, at: this.at });
    if ((this.size += sizeOf(version)) > MAX_TREE_SIZE)
      return this.tooLarge(`have at most ${MAX_TREE_SIZE} comparisons, children, mappings and dependencies`);
    return yield* 'calculator' in version ? this.leaf(name, version) : this.branch(name, version);
  }

  private *leaf(name: string, version: Leaf['version']): Lookup<Result<TreeNode>> {
    const calculator = yield* findCalculator(version?.calculator ?? name);
    if (!calculator.ok) return version ? calculator : notFound('component or calculator', name);
    const takesAnother =
      version &&
      Object.values(version.parameterMappings).includes(QUANTITY) &&
      version.parameterMappings[QUANTITY] !== QUANTITY;
    return ok({
      kind: 'leaf',
      name,
      version,
      calculator: calculator.value,
      unit: takesAnother ? null : calculator.value.unit,
    });
  }

  private *branch(name: string, version: Branch['version']): Lookup<Result<TreeNode>> {
    const children: TreeNode[] = [];
    this.path.push(name);
    for (const childName of version.children) {
      const child = yield* this.node(childName, yield childName);
      if (!child.ok) return child;
      children.push(child.value);
    }
    this.path.pop();
    const units = unitsOf(children);
    return ok({
      kind: 'branch',
      name,
      version,
      children,
      unit: units.length === 1 ? (units[0] ?? null) : null,
    });
  }

  private tooLarge(limit: string): Failure {
    return refuse('TOO_LARGE', `The tree of ${quoted(this.rootName)} may ${limit}.`);
  }
}
