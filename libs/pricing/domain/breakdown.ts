import { FRACTION_DIGITS, Money, ok, present, type Result, ZERO } from '@daybook/kernel';
import type { Lookup } from './catalogue-entry';
import { type ComponentTree, findComponent, noValidVersion, type TreeNode, treeOf } from './component-tree';
import { applies } from './component-version';
import { quantityFor } from './conversion';
import type { Breakdown, Interpretation } from './events';
import { Fraction } from './fraction';
import { Measure, type Parameters, QUANTITY } from './parameters';
import { type Line, Totals, withChildren } from './totals';
import { factorTo, givenUnit, inUnit } from './units';

export function breakdownOf(
  { root }: ComponentTree,
  parameters: Parameters,
  wanted: Interpretation,
): Result<Breakdown> {
  const totals = new Totals(undefined);
  const lines = linesOf(totals, root, parameters, wanted);
  if (!lines.ok) return lines;
  const currency = totals.currency ?? namedCurrency(root);
  // Conditions on a zero that had no currency may come out otherwise now that it is known.
  const final =
    totals.lackedCurrency && currency ? linesOf(new Totals(currency), root, parameters, wanted) : lines;
  return final.map((line) => inCurrency(line, currency));
}

export interface ApplicabilityView {
  /** The version in force, whose applicability was asked. */
  readonly version: number;
  readonly applicable: boolean;
}

export function* findApplicability(
  name: string,
  parameters: Parameters,
  at: string,
): Lookup<Result<ApplicabilityView>> {
  const entry = yield* findComponent(name);
  if (!entry.ok) return entry;
  const version = entry.value.timeline.at(at);
  if (!version) return noValidVersion({ name, at });
  const tree = givenUnit(parameters) === undefined ? undefined : yield* treeOf(name, entry.value, at);
  const unit = tree?.ok ? (tree.value.root.unit ?? null) : null;
  return ok({ version: version.version, applicable: applies(version, parameters, unit) });
}

function linesOf(
  totals: Totals,
  root: TreeNode,
  parameters: Parameters,
  wanted: Interpretation,
): Result<Line> {
  const total = totals.of(root, parameters, wanted);
  if (!total.ok || root.kind === 'leaf' || wanted === 'TOTAL') return total;
  if (!total.value.applicable && parameters.get(QUANTITY) === undefined) return total;
  const unit = root.unit ?? null;
  return inUnit(unit, parameters)
    .flatMap((converted) => quantityFor(converted, wanted))
    .flatMap((quantity) => {
      if (wanted === 'UNIT') return ok(perUnit(total.value, quantity));
      const fewer = quantity.minus(Fraction.ONE);
      if (fewer.isZero()) return total;
      return factorTo(unit, parameters)
        .flatMap((factor) => totals.of(root, withAmount(parameters, fewer.over(factor))))
        .map((before) => increase(before, total.value));
    });
}

/** Another amount of the quantity, in the unit in which it was given. */
function withAmount(parameters: Parameters, amount: Fraction): Parameters {
  const unit = givenUnit(parameters);
  return parameters.withQuantity(typeof unit === 'string' ? new Measure(amount, unit) : amount);
}

function perUnit(line: Line, quantity: Fraction): Line {
  return line.children.length === 0
    ? { ...line, amount: Fraction.of(line.amount).over(quantity).rounded(FRACTION_DIGITS) }
    : withChildren(
        line,
        line.children.map((child) => perUnit(child, quantity)),
      );
}

/** A line that applies at only one of the two quantities is shown, for it makes part of the difference. */
function increase(before: Line | undefined, after: Line | undefined): Line {
  const shown = present(after?.applicable ? after : (before ?? after), 'a line');
  return {
    ...shown,
    amount: (after?.amount ?? ZERO).minus(before?.amount ?? ZERO),
    children: shown.children.map((_, index) => increase(before?.children[index], after?.children[index])),
  };
}

function namedCurrency(node: TreeNode): string | undefined {
  if (node.kind === 'branch')
    return node.children.map(namedCurrency).find((currency) => currency !== undefined);
  return node.kind === 'leaf' ? (node.calculator.pricing.currency ?? undefined) : undefined;
}

function inCurrency(
  { name, version, applicable, amount, children }: Line,
  currency: string | undefined,
): Breakdown {
  return {
    name,
    version,
    applicable,
    amount: currency === undefined ? null : new Money(amount, currency).toJSON(),
    children: children.map((child) => inCurrency(child, currency)),
  };
}
