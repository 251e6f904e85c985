// What a request for a price comes to, whichever way it arrives.
import { type Budget, type JsonObject, ok, type Result } from '@daybook/kernel';
import { breakdownOf } from './breakdown';
import type { Calculator } from './calculator';
import type { ComponentTree } from './component-tree';
import type { Breakdown, Interpretation } from './events';
import { Parameters } from './parameters';
import { itemise, type ItemisedPrice } from './price';
import { checkCalculatorReads, checkTreeReads } from './strictness';

export interface PriceRequest {
  readonly parameters?: JsonObject;
  readonly interpretation?: Interpretation;
  readonly strict?: boolean;
}

/** In the calculator's own interpretation by default. */
export function priceFor(
  calculator: Calculator,
  request: PriceRequest,
  budget: Budget,
): Result<ItemisedPrice> {
  const { parameters = {}, interpretation = calculator.definition.interpretation, strict } = request;
  return (strict ? checkCalculatorReads(calculator, parameters) : ok()).flatMap(() =>
    itemise(calculator, Parameters.of(parameters, budget), interpretation),
  );
}

export function breakdownFor(tree: ComponentTree, request: PriceRequest, budget: Budget): Result<Breakdown> {
  const { parameters = {}, interpretation = 'TOTAL', strict } = request;
  budget.spend(tree.steps);
  return (strict ? checkTreeReads(tree.root, parameters, budget) : ok()).flatMap(() =>
    breakdownOf(tree, Parameters.of(parameters, budget), interpretation),
  );
}
