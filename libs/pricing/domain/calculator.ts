import {
  alreadyExists,
  type Budget,
  MAX_TREE_DEPTH,
  notFound,
  ok,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { invalidCalculator, type Pricing } from './calculators/calculator-type';
import { CALCULATOR_TYPES } from './calculators/types';
import type { Lookup } from './catalogue-entry';
import type { CalculatorDefinition, Interpretation } from './events';
import { MAX_NESTED_CALCULATORS, MAX_PARAMETERS_READ } from './limits';
import { unitsOf } from './units';

/** Suggested values of its parts that a composite can merge in one step. */
const VALUES_PER_STEP = 10;

/** A definition made ready to price, together with the calculators that it delegates to. */
export interface Calculator {
  readonly definition: CalculatorDefinition;
  readonly pricing: Pricing;
  /** Its own, or that of the calculators under it. */
  readonly unit: string | null;
  readonly depth: number;
  /** Itself and all that are nested in it. */
  readonly size: number;
}

export interface CalculatorRequest extends Omit<CalculatorDefinition, 'interpretation'> {
  readonly interpretation: Interpretation | undefined;
}

/** A definition never changes, so it is built once for as long as it stays in memory. */
const built = new WeakMap<CalculatorDefinition, Calculator>();

export function* findCalculator(name: string): Lookup<Result<Calculator>> {
  const { calculator: definition } = yield name;
  if (!definition) return notFound('calculator', name);
  const known = built.get(definition);
  return known ? ok(known) : yield* buildCalculator(definition);
}

export function* decideCalculator(request: CalculatorRequest, budget: Budget): Lookup<Result<Calculator>> {
  if ((yield request.name).calculator) return alreadyExists('calculator', request.name);
  return yield* buildCalculator(request, budget);
}

/** A stored definition is built without a budget, since it was accepted. */
export function* buildCalculator(request: CalculatorRequest, budget?: Budget): Lookup<Result<Calculator>> {
  const type = CALCULATOR_TYPES[request.type];
  const parts = new Map<string, Calculator>();
  let [depth, size] = [1, 1];
  for (const name of type.parts?.(request.fields) ?? []) {
    const part = yield* findCalculator(name);
    if (!part.ok) return part;
    if (!parts.has(name)) budget?.spend(stepsToMerge(part.value));
    parts.set(name, part.value);
    depth = Math.max(depth, part.value.depth + 1);
    size += part.value.size;
    if (depth > MAX_TREE_DEPTH || size > MAX_NESTED_CALCULATORS) {
      const limits = `${MAX_TREE_DEPTH} levels deep and ${MAX_NESTED_CALCULATORS} in all`;
      return refuse('TOO_LARGE', `Calculators may be nested at most ${limits}, counted once for each range.`);
    }
  }
  const [unit = null, otherUnit] = unitsOf([request, ...parts.values()]);
  if (unit !== null && otherUnit !== undefined)
    return invalidCalculator(
      `A calculator and those under it have one unit, not ${quoted(unit)} and ${quoted(otherUnit)}.`,
    );
  const meaning =
    type.interpret?.(request.fields, request.interpretation) ??
    sharedInterpretation(request, [...parts.values()]);
  if (!meaning.ok) return meaning;
  const interpretation = meaning.value;
  return type
    .build(request.fields, (name) => present(parts.get(name), 'a part').pricing, interpretation)
    .flatMap((pricing) => {
      if (pricing.parameters.length > MAX_PARAMETERS_READ)
        return refuse('TOO_LARGE', `A calculator may read at most ${MAX_PARAMETERS_READ} parameters.`);
      const definition = isComplete(request) ? request : { ...request, interpretation };
      const calculator = { definition, pricing: { ...pricing, interpretation }, unit, depth, size };
      built.set(definition, calculator);
      return ok(calculator);
    });
}

function stepsToMerge({ pricing }: Calculator): number {
  return pricing.parameters.reduce(
    (steps, { values }) => steps + Math.ceil(values.length / VALUES_PER_STEP),
    0,
  );
}

function isComplete(request: CalculatorRequest): request is CalculatorDefinition {
  return request.interpretation !== undefined;
}

function sharedInterpretation(
  request: CalculatorRequest,
  parts: readonly Calculator[],
): Result<Interpretation> {
  const all = [request, ...parts.map(({ definition }) => definition)];
  const [only = 'TOTAL', other] = new Set(all.flatMap(({ interpretation }) => interpretation ?? []));
  return other
    ? invalidCalculator(`A composite and its calculators have one interpretation, not ${only} and ${other}.`)
    : ok(only);
}
