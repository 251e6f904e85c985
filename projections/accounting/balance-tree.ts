// An account's entries summed by year, month, day and so on down, so that a balance as of any instant reads
// one node of each level, and a backdated entry changes one node of each level.
import { amountOfUnits, Decimal, type Instant, unitsOf } from '@daybook/kernel';
import { defineCollection, type Reader } from '@daybook/read-store';
import type { Documents } from '../runner/documents';
import type { AccountDocument, Movement, Tally } from './collections';

/** A node covers the instants that begin with its period: the root's is empty, and the last is a tenth of a second. */
const PERIOD_LENGTHS = [0, 4, 7, 10, 13, 16, 19, 21];
/** A tenth of a second has only 100 instants, so the last level never splits. */
const LEAF_CAPACITY = 100;
/** Movements go into the tree this many at a time, which spares most writes to it. */
const MOVEMENTS_PER_WRITE = 32;

interface BalanceNode {
  readonly id: string;
  readonly isLeaf: boolean;
  /** By instant in a leaf, and by child's period above. */
  readonly sums: Readonly<Record<string, string>>;
}

type Addition = readonly [key: string, units: bigint];

export const balanceNodes = defineCollection<BalanceNode>('balance_nodes');

const nodeId = (treeId: string, period: string): string => `${period}/${treeId}`;

/** A tally with the id of its tree. An account's document is one. */
export type Tree = Tally & { readonly id: string };

export const EMPTY_TALLY: Tally = { balance: '0', fullyAppliedAt: '', recent: [] };

/** No account's id holds a line feed. */
export function agingTreeOf({ id, aging = EMPTY_TALLY }: AccountDocument): Tree {
  return { ...aging, id: `aging\n${id}` };
}

/** Fetches the nodes that `addToTally` will change, in one read for each level of all the trees. */
export async function preloadTrees(
  documents: Documents,
  changes: readonly (readonly [tree: Tree, movements: readonly Movement[]])[],
): Promise<void> {
  let paths = changes.flatMap(([{ id, recent }, movements]) =>
    recent.length + movements.length < MOVEMENTS_PER_WRITE
      ? []
      : [{ id, movements: [...recent, ...movements] }],
  );
  for (const length of PERIOD_LENGTHS) {
    const reached = paths.flatMap(({ id, movements }) =>
      [...byPeriod(movements, length)].map(([period, within]) => ({
        id,
        movements: within,
        node: nodeId(id, period),
      })),
    );
    await documents.preload(
      balanceNodes,
      reached.map(({ node }) => node),
    );
    paths = [];
    for (const path of reached)
      if ((await documents.get(balanceNodes, path.node))?.isLeaf === false) paths.push(path);
  }
}

export async function addToTally(
  documents: Documents,
  tree: Tree,
  movements: readonly Movement[],
): Promise<Tally> {
  const recent = [...tree.recent, ...movements];
  await addToTree(
    documents,
    tree.id,
    recent.splice(0, recent.length - (recent.length % MOVEMENTS_PER_WRITE)),
  );
  return {
    balance: amountOfUnits(unitsIn(movements) + unitsOf(tree.balance)),
    fullyAppliedAt: movements.reduce((latest, [at]) => (at > latest ? at : latest), tree.fullyAppliedAt),
    recent,
    hasNodes: recent.length < tree.recent.length + movements.length || tree.hasNodes,
  };
}

/** Returns the sum of the movements, so that each level adds up its children rather than every movement again. */
async function addToTree(
  documents: Documents,
  treeId: string,
  movements: readonly Movement[],
  level = 0,
  isNew = false,
): Promise<bigint> {
  const [first] = movements;
  if (!first) return 0n;
  const id = nodeId(treeId, first[0].slice(0, PERIOD_LENGTHS[level]));
  const stored = isNew ? undefined : await documents.get(balanceNodes, id);
  const node = stored ?? { id, isLeaf: true, sums: {} };
  if (!node.isLeaf) return addToChildren(documents, treeId, node, movements, level);

  const additions = movements.map(([appliesAt, amount]) => [appliesAt, unitsOf(amount)] as const);
  const sums = added(node.sums, additions);
  if (Object.keys(sums).length <= LEAF_CAPACITY) documents.put(balanceNodes, { id, isLeaf: true, sums });
  else
    await addToChildren(
      documents,
      treeId,
      { id, isLeaf: false, sums: {} },
      Object.entries(sums) as [Instant, string][],
      level,
    );
  return totalOf(additions);
}

async function addToChildren(
  documents: Documents,
  treeId: string,
  node: BalanceNode,
  movements: readonly Movement[],
  level: number,
): Promise<bigint> {
  const additions: Addition[] = [];
  for (const [period, inChild] of byPeriod(movements, PERIOD_LENGTHS[level + 1])) {
    const isNew = node.sums[period] === undefined;
    additions.push([period, await addToTree(documents, treeId, inChild, level + 1, isNew)]);
  }
  documents.put(balanceNodes, { ...node, sums: added(node.sums, additions) });
  return totalOf(additions);
}

/** The sums of the movements that apply by then, in one read for all the trees. */
export async function balancesAsOf(
  reader: Reader,
  trees: readonly Tree[],
  asOf: Instant,
): Promise<(tree: Tree) => Decimal> {
  const pathOf = ({ id }: Tree): string[] =>
    PERIOD_LENGTHS.map((length) => nodeId(id, asOf.slice(0, length)));
  const ids = trees
    .filter(({ hasNodes, fullyAppliedAt }) => hasNodes && fullyAppliedAt > asOf)
    .flatMap(pathOf);
  const nodes = ids.length > 0 ? await reader.getMany(balanceNodes, ids) : undefined;
  // The period that holds `asOf` is only partly over, and is left to the next node of the path.
  const isOver = ({ isLeaf }: BalanceNode, key: string): boolean =>
    key <= asOf && (isLeaf || !asOf.startsWith(key));
  return (tree) => {
    if (tree.fullyAppliedAt <= asOf) return new Decimal(tree.balance);
    const inTree = pathOf(tree)
      .flatMap((id) => nodes?.get(id) ?? [])
      .flatMap((node) => Object.entries(node.sums).filter(([key]) => isOver(node, key)));
    const recent = tree.recent.filter(([appliesAt]) => appliesAt <= asOf);
    return new Decimal(amountOfUnits(unitsIn([...inTree, ...recent])));
  };
}

export async function balanceAsOf(reader: Reader, tree: Tree, asOf: Instant): Promise<Decimal> {
  return (await balancesAsOf(reader, [tree], asOf))(tree);
}

export function unitsIn(amounts: readonly (readonly [key: string, amount: string])[]): bigint {
  return amounts.reduce((sum, [, amount]) => sum + unitsOf(amount), 0n);
}

function totalOf(additions: readonly Addition[]): bigint {
  return additions.reduce((sum, [, units]) => sum + units, 0n);
}

function byPeriod(movements: readonly Movement[], length: number | undefined): Map<string, Movement[]> {
  const groups = new Map<string, Movement[]>();
  for (const movement of movements) {
    const period = movement[0].slice(0, length);
    const group = groups.get(period);
    if (group) group.push(movement);
    else groups.set(period, [movement]);
  }
  return groups;
}

function added(sums: BalanceNode['sums'], additions: readonly Addition[]): BalanceNode['sums'] {
  const changed = new Map<string, bigint>();
  for (const [key, units] of additions)
    changed.set(key, units + (changed.get(key) ?? unitsOf(sums[key] ?? '0')));
  const result = { ...sums };
  for (const [key, sum] of changed) result[key] = amountOfUnits(sum);
  return result;
}
