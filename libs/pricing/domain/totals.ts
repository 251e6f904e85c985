import {
  accumulate,
  type Decimal,
  Money,
  ok,
  own,
  present,
  quoted,
  refuse,
  type Result,
  sumOf,
  ZERO,
} from '@daybook/kernel';
import { type Branch, type Leaf, noValidVersion, type TreeNode } from './component-tree';
import { applies, partsSize } from './component-version';
import { amountOf, siblingsIn } from './dependencies';
import type { Dependency, Interpretation } from './events';
import type { Parameters, ParameterValue } from './parameters';
import { calculate } from './price';

const STEPS_PER_LINE = 5;

/** ISO 4217's code for "no currency". */
const NO_CURRENCY = 'XXX';
/** Keeps a chain of percentages from growing past what conditions compare and sums hold exactly. */
const MAX_DEPENDENCY_DIGITS = 40;

/** A node with its amount. The currency is that of the whole tree. */
export interface Line {
  readonly name: string;
  readonly version: number | null;
  readonly applicable: boolean;
  readonly amount: Decimal;
  readonly children: readonly Line[];
}

/** Prices the nodes of one tree, and holds them to one currency. */
export class Totals {
  /** Set once a dependency was zero before any line had told the currency. */
  lackedCurrency = false;

  constructor(public currency: string | undefined) {}

  /** `wanted` reaches only a node that is itself a leaf. */
  of(node: TreeNode, parameters: Parameters, wanted: Interpretation = 'TOTAL'): Result<Line> {
    if (node.kind === 'gap') return noValidVersion(node);
    parameters.budget.spend(STEPS_PER_LINE);
    const applicable = !node.version || applies(node.version, parameters, node.unit);
    const line = {
      name: node.name,
      version: node.version?.version ?? null,
      applicable,
      amount: ZERO,
      children: [],
    };
    if (!applicable) return ok(line);
    if (node.version) parameters.budget.spend(partsSize(node.version));
    return node.kind === 'leaf'
      ? this.leaf(node, parameters, wanted).map((amount) => ({ ...line, amount }))
      : this.children(node, parameters).map((children) => withChildren(line, children));
  }

  private leaf(
    { name, version, calculator }: Leaf,
    parameters: Parameters,
    wanted: Interpretation,
  ): Result<Decimal> {
    const mappings = Object.entries(version?.parameterMappings ?? {});
    const price = calculate(calculator, mapped(parameters, mappings), wanted);
    if (!price.ok) {
      const renamed = mappings
        .map(([from, to]) => `, which takes ${quoted(to)} from ${quoted(from)}`)
        .join('');
      return refuse(price.error.code, `In ${quoted(name)}${renamed}: ${price.error.detail}`);
    }
    const { amount, currency } = price.value;
    if (this.lackedCurrency && currency === NO_CURRENCY) return ok(amount);
    this.currency ??= currency;
    return currency === this.currency
      ? ok(amount)
      : refuse(
          'CURRENCY_MISMATCH',
          `${quoted(name)} comes out in ${currency}, and another line in ${this.currency}.`,
        );
  }

  /** Each child is priced when it is first needed, which is the order of the dependencies. */
  private children({ version, children }: Branch, parameters: Parameters): Result<Line[]> {
    const nodes = new Map(children.map((child) => [child.name, child]));
    const lines = new Map<string, Line>();
    const lineOf = (name: string): Result<Line> => {
      const known = lines.get(name);
      if (known) return ok(known);
      const given: [string, Money][] = [];
      for (const [parameter, dependency] of Object.entries(own(version.dependencies, name) ?? {})) {
        const siblings = accumulate(siblingsIn(dependency), lineOf);
        const money = siblings.flatMap((priced) => this.moneyFor(name, dependency, priced));
        if (!money.ok) return money;
        given.push([parameter, money.value]);
      }
      const line = this.of(present(nodes.get(name), 'a child'), overlaid(parameters, given));
      if (line.ok) lines.set(name, line.value);
      return line;
    };
    return accumulate(version.children, lineOf);
  }

  private moneyFor(child: string, dependency: Dependency, siblings: readonly Line[]): Result<Money> {
    const amount = amountOf(
      dependency,
      siblings.map((line) => line.amount),
    );
    if (amount.e >= MAX_DEPENDENCY_DIGITS)
      return refuse(
        'TOO_LARGE',
        `An amount given to ${quoted(child)} may have at most ${MAX_DEPENDENCY_DIGITS} digits before the point.`,
      );
    this.lackedCurrency ||= this.currency === undefined;
    return ok(new Money(amount, this.currency ?? NO_CURRENCY));
  }
}

export function withChildren(line: Line, children: readonly Line[]): Line {
  return { ...line, amount: sumOf(children.map(({ amount }) => amount)), children };
}

function mapped(parameters: Parameters, mappings: readonly [string, string][]): Parameters {
  return overlaid(
    parameters,
    mappings.map(([from, to]) => [to, parameters.get(from) ?? null]),
  );
}

/** A null hides nothing beneath it. */
function overlaid(parameters: Parameters, values: readonly [string, ParameterValue][]): Parameters {
  return values.length === 0 ? parameters : parameters.with(Object.fromEntries(values));
}
