import { FRACTION_DIGITS, type JsonObject, Money, ok, present, type Result, ZERO } from '@daybook/kernel';
import type { Lookup } from './catalogue-entry';
import { type ComponentTree, findComponent, noValidVersion, type TreeNode } from './component-tree';
import { applies } from './component-version';
import { quantityFor } from './conversion';
import type { Breakdown, Interpretation } from './events';
import { Fraction } from './fraction';
import { Parameters, QUANTITY } from './parameters';
import { type Line, Totals, withChildren } from './totals';

export function breakdownOf(
  { root }: ComponentTree,
  given: JsonObject,
  wanted: Interpretation,
): Result<Breakdown> {
  const parameters = new Parameters(given);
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
  given: JsonObject,
  at: string,
): Lookup<Result<ApplicabilityView>> {
  return (yield* findComponent(name)).flatMap(({ timeline }) => {
    const version = timeline.at(at);
    return version
      ? ok({ version: version.version, applicable: applies(version, new Parameters(given)) })
      : noValidVersion({ name, at });
  });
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
  return quantityFor(parameters, wanted).flatMap((quantity) => {
    if (wanted === 'UNIT') return ok(perUnit(total.value, quantity));
    const fewer = quantity.minus(Fraction.ONE);
    if (fewer.isZero()) return total;
    return totals.of(root, parameters.withQuantity(fewer)).map((before) => increase(before, total.value));
  });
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
