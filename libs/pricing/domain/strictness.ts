// Strict requests refuse what would otherwise be ignored, which is most often a misspelling.
import {
  type Budget,
  fieldConditionsOf,
  type JsonObject,
  ok,
  own,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { Calculator } from './calculator';
import type { TreeNode } from './component-tree';
import { sizeOf } from './component-version';
import type { Breakdown } from './events';
import { QUANTITY } from './parameters';

const NAMES_PER_STEP = 8;

export function checkCalculatorReads(
  { definition, pricing }: Calculator,
  given: JsonObject,
): Result<undefined> {
  const unread = namesIn(given);
  for (const { name } of pricing.parameters) unread.delete(name);
  return checkNone(unread, definition.name);
}

export function checkTreeReads(root: TreeNode, given: JsonObject, budget: Budget): Result<undefined> {
  const unread = namesIn(given);
  strikeRead(root, unread, budget);
  return checkNone(unread, root.name);
}

export function checkLinesExist(breakdown: Breakdown, names: readonly string[]): Result<undefined> {
  const lines = new Set(linesIn(breakdown));
  const lacking = names.find((name) => !lines.has(name));
  return lacking === undefined
    ? ok()
    : refuse('INVALID_PARAMETER', `The quote has no line ${quoted(lacking)}, which componentAccounts names.`);
}

function linesIn({ name, children }: Breakdown): string[] {
  return [name, ...children.flatMap(linesIn)];
}

/** A null counts as not given. */
function namesIn(given: JsonObject): Set<string> {
  return new Set(Object.keys(given).filter((name) => name !== QUANTITY && given[name] !== null));
}

function checkNone([unread]: ReadonlySet<string>, reader: string): Result<undefined> {
  return unread === undefined
    ? ok()
    : refuse('INVALID_PARAMETER', `Nothing in ${quoted(reader)} reads the parameter ${quoted(unread)}.`);
}

function strikeRead(node: TreeNode, unread: Set<string>, budget: Budget): void {
  if (node.kind === 'gap' || unread.size === 0) return;
  budget.spend(node.version ? Math.ceil(sizeOf(node.version) / NAMES_PER_STEP) : 1);
  const applicability = node.version?.applicability;
  // A function could read anything.
  if (typeof applicability === 'function') return unread.clear();
  for (const { field } of applicability ? fieldConditionsOf(applicability) : []) {
    unread.delete(field);
    unread.delete(field.split('.', 1).join());
  }
  if (node.kind === 'leaf') {
    const read = new Set([QUANTITY, ...node.calculator.pricing.parameters.map(({ name }) => name)]);
    for (const name of read) unread.delete(name);
    for (const [from, to] of Object.entries(node.version?.parameterMappings ?? {}))
      if (read.has(to)) unread.delete(from);
    return;
  }
  for (const child of node.children) {
    // What a child is given by its siblings hides the caller's parameter of that name.
    const hidden = Object.keys(own(node.version.dependencies, child.name) ?? {}).filter((name) =>
      unread.delete(name),
    );
    strikeRead(child, unread, budget);
    for (const name of hidden) unread.add(name);
  }
}
