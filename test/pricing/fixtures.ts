import { type Client, type Loose, money } from '../support/client';

type Amount = string | number;

export const fixed = (amount: Amount, interpretation?: string, currency?: string) => ({
  type: 'SIMPLE_FIXED',
  amount: money(amount, currency),
  interpretation,
});

export const percent = (percentageRate: Amount) => ({ type: 'PERCENTAGE', percentageRate });

export const stepped = (base: Amount, stepSize: Amount, stepIncrement: Amount, fields = {}) => ({
  type: 'STEP_FUNCTION',
  basePrice: money(base),
  stepSize,
  stepIncrement,
  ...fields,
});

export const table = (prices: [Amount, Amount][], fields = {}) => ({
  type: 'DISCRETE_POINTS',
  points: prices.map(([quantity, price]) => ({ quantity, price: money(price) })),
  ...fields,
});

export const ranged = (
  rangeSelector: string,
  ranges: [Amount | null, Amount | null, string][],
  fields = {},
) => ({
  type: 'COMPOSITE',
  rangeSelector,
  ranges: ranges.map(([from, to, calculator]) => ({ from, to, calculator })),
  ...fields,
});

export const byWeekday = (days: Record<string, string[]>, fields = {}) => ({
  ...ranged('date', [], { rangeType: 'WEEKDAY', ...fields }),
  ranges: Object.entries(days).map(([calculator, values]) => ({ values, calculator })),
});

export const over = (calculator: string, per: string, fields = {}) => ({
  type: 'OVER_PERIOD',
  calculator,
  per,
  ...fields,
});

export const valueOf = (parameter: string, sibling: string) => ({ [parameter]: { valueOf: sibling } });

/** Calculators have a `type`; anything else is a component. */
export type Definitions = Record<string, object>;

export function commandsFor(definitions: Definitions) {
  return Object.entries(definitions).map(([name, fields]) => ({
    command: 'type' in fields ? 'AddCalculator' : 'DefineComponent',
    body: { name, ...fields },
  }));
}

export function define(api: Client, definitions: Definitions) {
  return api.post('/commands', { commands: commandsFor(definitions) });
}

/** A breakdown's amounts by name. */
export function amountsOf(node: Loose): Record<string, string | null> {
  return Object.assign({ [node.name]: node.amount?.amount ?? null }, ...node.children.map(amountsOf));
}
