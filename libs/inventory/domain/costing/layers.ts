// The value of a product's stock: a fold that knows quantities and money, and nothing of locks or places.
import {
  amountOfUnits,
  type Budget,
  formatDecimal,
  FRACTION_DIGITS,
  Money,
  postableDigits,
  present,
  SortedMap,
  spreadUnits,
  unitsOf,
} from '@daybook/kernel';
import { exceeds, minus, negated, plus, total } from '../amounts';
import type { CostingTerms } from '../facts';

/** A quantity above zero, and its worth in whole minor units. */
export interface Layer {
  readonly quantity: string;
  readonly worth: string;
  /** Under `SPECIFIC`. */
  readonly instanceId?: string;
}

export interface Costing extends CostingTerms {
  readonly currency: string;
  /** Of all layers. */
  readonly value: string;
  /** The oldest first. */
  readonly layers: SortedMap<number, Layer>;
}

/** So much of one instance, whose `order` is the key of its layer where it has one. */
export interface Goods {
  readonly order: number;
  readonly quantity: string;
  readonly instanceId?: string;
}

const STEPS_PER_LAYER = 4;

export function moneyIn({ currency }: Pick<Costing, 'currency'>, amount: string): Money {
  return Money.fromJSON({ amount, currency });
}

export function amountIn({ amount }: Money): string {
  return formatDecimal(amount);
}

/** Adds to the goods' layer, or with negative amounts takes from it. A layer that is used up is forgotten. */
export function added(costing: Costing, goods: Goods, worth: string): Costing {
  const { method, layers } = costing;
  const key = method === 'AVERAGE' ? 0 : goods.order;
  const before = layers.get(key);
  const layer = {
    quantity: plus(before?.quantity ?? '0', goods.quantity),
    worth: plus(before?.worth ?? '0', worth),
    instanceId: method === 'SPECIFIC' ? (before?.instanceId ?? goods.instanceId) : undefined,
  };
  return {
    ...costing,
    value: plus(costing.value, worth),
    layers: layer.quantity === '0' ? layers.without(key) : layers.with(key, layer),
  };
}

export function subtracted(costing: Costing, { order, quantity }: Goods, worth: string): Costing {
  return added(costing, { order, quantity: negated(quantity) }, negated(worth));
}

/** What each of the goods costs if they leave together. */
export function costsOf(costing: Costing, leaving: readonly Goods[], budget: Budget): string[] {
  const drawn = (layer: Layer, quantity: string): string =>
    quantity === layer.quantity
      ? layer.worth
      : amountIn(moneyIn(costing, layer.worth).draw(quantity, layer.quantity));
  budget.spend(STEPS_PER_LAYER * leaving.length);
  if (costing.method === 'SPECIFIC') {
    return leaving.map(({ order, quantity }) =>
      quantity === '0' ? '0' : drawn(present(costing.layers.get(order), "the instance's layer"), quantity),
    );
  }
  const quantities = leaving.map(({ quantity }) => quantity);
  const draws: string[] = [];
  for (const [{ quantity }, layer] of oldestFirst(costing, total(quantities))) {
    budget.spend(STEPS_PER_LAYER);
    draws.push(drawn(layer, quantity));
  }
  const cost = totalWorth(costing, draws);
  return leaving.length === 1 ? [cost] : moneyIn(costing, cost).spread(quantities).map(amountIn);
}

/** Takes the goods out at the costs that were recorded for them. */
export function issued(costing: Costing, leaving: readonly Goods[], costs: readonly string[]): Costing {
  if (costing.method === 'SPECIFIC')
    return leaving.reduce(
      (next, goods, index) => subtracted(next, goods, present(costs[index], 'a cost')),
      costing,
    );
  const parts = [...oldestFirst(costing, total(leaving.map(({ quantity }) => quantity)))];
  const usedUp = parts.filter(([{ quantity }, layer]) => quantity === layer.quantity);
  const worth = totalWorth(
    costing,
    usedUp.map(([, layer]) => layer.worth),
  );
  const layers = costing.layers.withoutAll(usedUp.map(([{ order }]) => order));
  const next = { ...costing, value: minus(costing.value, worth), layers };
  // Only the last layer can be left with something.
  const [last] = parts[usedUp.length] ?? [];
  return last ? subtracted(next, last, minus(total(costs), worth)) : next;
}

function totalWorth({ currency }: Costing, worths: readonly string[]): string {
  if (worths.length < 2) return worths[0] ?? '0';
  const digits = postableDigits(currency);
  return amountOfUnits(
    worths.reduce((sum, worth) => sum + unitsOf(worth, digits), 0n),
    digits,
  );
}

/** Spreads an amount over the layers by their worth, or by their quantities if all are worth nothing. */
export function revalued(costing: Costing, amount: string): Costing {
  const [digits, layers] = [postableDigits(costing.currency), [...costing.layers.values()]];
  const worths = layers.map(({ worth }) => unitsOf(worth, digits));
  const weights =
    costing.value === '0' ? layers.map(({ quantity }) => unitsOf(quantity, FRACTION_DIGITS)) : worths;
  const shares = spreadUnits(unitsOf(amount, digits), weights);
  return {
    ...costing,
    value: plus(costing.value, amount),
    layers: costing.layers.mapValues(({ quantity, instanceId }, index) => {
      const worth = present(worths[index], 'a worth') + present(shares[index], 'a share');
      return { quantity, worth: amountOfUnits(worth, digits), instanceId };
    }),
  };
}

/** Starts with the stock that is on hand, which is worth `value` in all. */
export function opened(
  terms: CostingTerms & Pick<Costing, 'currency'>,
  onHand: readonly Goods[],
  value: string,
): Costing {
  const layers = onHand
    .filter(({ quantity }) => quantity !== '0')
    .map(({ order, quantity, instanceId }): [number, Layer] => [order, { quantity, worth: '0', instanceId }]);
  return revalued({ ...terms, value: '0', layers: SortedMap.of(layers) }, value);
}

/** How much of each layer a quantity takes. */
function* oldestFirst({ layers }: Costing, quantity: string): Generator<readonly [Goods, Layer]> {
  let needed = quantity;
  for (const [order, layer] of layers.entries()) {
    if (needed === '0') return;
    const taken = exceeds(needed, layer.quantity) ? layer.quantity : needed;
    yield [{ order, quantity: taken }, layer];
    needed = minus(needed, taken);
  }
}
