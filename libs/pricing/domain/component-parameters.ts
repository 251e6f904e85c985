import { COMPARATORS, type FieldCondition, fieldConditionsOf, type Instant, own } from '@daybook/kernel';
import type { Lookup } from './catalogue-entry';
import { type Branch, type Leaf, type TreeNode, treeOf } from './component-tree';
import {
  mergeParameters,
  parameter,
  type ParameterInfo,
  QUANTITY_PARAMETER,
  withUnit,
} from './parameter-info';

/** What the description of one component may hold. */
const MAX_DESCRIBED = 1000;
const MAX_VALUES_DESCRIBED = 10_000;

/** How a component stands at one instant. */
export interface ComponentState {
  /** Null if no version is in force. */
  readonly versionInForce: number | null;
  /** What a caller may give. Empty if no version is in force, or the tree is past its limits. */
  readonly parameters: readonly ParameterInfo[];
}

export function* findComponentState(name: string, at: Instant): Lookup<ComponentState> {
  const entry = yield name;
  const tree = yield* treeOf(name, entry, at);
  return {
    versionInForce: entry.timeline.at(at)?.version ?? null,
    parameters: tree.ok ? described(parametersOf(tree.value.root)) : [],
  };
}

function described(read: readonly ParameterInfo[]): ParameterInfo[] {
  const seen = new Map<string, Set<readonly string[]>>();
  let room = MAX_VALUES_DESCRIBED;
  const bounded = read.map((one) => {
    const lists = seen.get(one.name) ?? new Set();
    if (lists.has(one.values)) return one;
    if (one.values.length > room) return { ...one, values: [] };
    room -= one.values.length;
    seen.set(one.name, lists.add(one.values));
    return one;
  });
  return mergeParameters(bounded).slice(0, MAX_DESCRIBED);
}

/** Once for each time that it is read. */
function parametersOf(node: TreeNode): ParameterInfo[] {
  if (node.kind === 'gap') return [];
  const applicability = node.version?.applicability;
  const conditions =
    applicability && typeof applicability === 'object' ? fieldConditionsOf(applicability) : [];
  const priced = node.kind === 'leaf' ? leafParameters(node) : branchParameters(node);
  return [...priced, ...conditions.map(conditionParameter)];
}

function leafParameters({ version, calculator: { pricing, unit } }: Leaf): ParameterInfo[] {
  const callersName = new Map(
    Object.entries(version?.parameterMappings ?? {}).map(([from, to]) => [to, from]),
  );
  const read = withUnit(
    pricing.interpretation === 'TOTAL' ? pricing.parameters : [QUANTITY_PARAMETER, ...pricing.parameters],
    unit,
  );
  return read.map((one) => ({ ...one, name: callersName.get(one.name) ?? one.name }));
}

function branchParameters({ version, children }: Branch): ParameterInfo[] {
  return children.flatMap((child) => {
    const given = own(version.dependencies, child.name) ?? {};
    return parametersOf(child).filter(({ name }) => !Object.hasOwn(given, name));
  });
}

function conditionParameter(condition: FieldCondition): ParameterInfo {
  const { field, eq = [], in: listed = [] } = condition;
  const [operand] = [...COMPARATORS.flatMap((comparator) => condition[comparator] ?? []), ...listed];
  if (field === QUANTITY_PARAMETER.name || typeof operand === 'number') return parameter(field, 'DECIMAL');
  if (typeof operand === 'object') return parameter(field, 'MONEY');
  if (typeof operand === 'boolean') return parameter(field, 'BOOLEAN');
  return parameter(
    field,
    'TEXT',
    [eq, ...listed].filter((value) => typeof value === 'string'),
  );
}
