import { readRequest } from '@daybook/contract';
import { DEFAULT_ENGINE_OPTIONS } from '@daybook/engine';
import {
  Budget,
  type Clock,
  type Condition,
  fail,
  type InstantInput,
  type Money,
  ProblemError,
  type Result,
} from '@daybook/kernel';
import { AddCalculatorBody, type CalculatorInput, calculatorRequest } from './commands/add-calculator';
import { type ComponentInput, componentRequest, DefineComponentBody } from './commands/define-component';
import { findApplicability } from './domain/breakdown';
import { type Calculator, decideCalculator, findCalculator } from './domain/calculator';
import { CatalogueEntry, type Lookup, withVersion } from './domain/catalogue-entry';
import { findComponent, findTree } from './domain/component-tree';
import type { ApplicabilityPredicate } from './domain/component-version';
import { decideVersion } from './domain/define-component';
import type { Breakdown, Interpretation } from './domain/events';
import { Parameters } from './domain/parameters';
import { type ItemisedPrice, simulate, type SimulatedPoint } from './domain/price';
import { breakdownFor, priceFor } from './domain/requests';
import type { ParametersInput } from './fields/parameters';
import { CalculatePriceParams, SimulatePricesParams } from './queries/calculators';
import { CalculateBreakdownParams, CheckApplicabilityParams } from './queries/components';
import { calculatorView, type CalculatorView } from './views/calculator';

export interface PriceOptions {
  readonly interpretation?: Interpretation;
  /** Refuses a parameter that nothing could read. */
  readonly strict?: boolean;
}

export interface PriceCalculator extends Pick<
  CalculatorView,
  'id' | 'name' | 'type' | 'interpretation' | 'unit' | 'parameters'
> {
  describe(): string;
  formula(): string;
  /** In its own interpretation by default. */
  calculate(
    parameters?: ParametersInput,
    interpretation?: Interpretation,
    options?: Pick<PriceOptions, 'strict'>,
  ): Result<Money>;
  /** The price with the pieces of its period, if it has one. */
  itemise(parameters?: ParametersInput, options?: PriceOptions): Result<ItemisedPrice>;
  simulate(points: readonly ParametersInput[], interpretation?: Interpretation): Result<SimulatedPoint[]>;
}

/** Stands for the name, so it sees versions that are defined later. */
export interface PriceComponent {
  readonly name: string;
  calculate(
    parameters?: ParametersInput,
    options?: PriceOptions & { readonly at?: InstantInput },
  ): Result<Breakdown>;
  isApplicable(parameters?: ParametersInput, options?: { readonly at?: InstantInput }): Result<boolean>;
}

/** Calculators and components in memory, with the rules of the API but no server, no store and no promises. */
export class PriceCatalogue {
  private readonly entries = new Map<string, CatalogueEntry>();

  constructor(private readonly clock: Clock = DEFAULT_ENGINE_OPTIONS.clock) {}

  addCalculator(input: CalculatorInput): Result<PriceCalculator> {
    return readRequest(AddCalculatorBody, input)
      .map((body) => calculatorRequest(body, DEFAULT_ENGINE_OPTIONS.newId()))
      .flatMap((request) => budgeted((budget) => this.run(decideCalculator(request, budget))))
      .map((calculator) => {
        const { definition } = calculator;
        this.entries.set(definition.name, { ...this.entry(definition.name), calculator: definition });
        return calculatorHandle(calculator);
      });
  }

  /** Here `applicability` may also be a function of the parameters. */
  defineComponent(
    input: ComponentInput<Condition | ApplicabilityPredicate>,
  ): Result<PriceComponent & { readonly version: number }> {
    const predicate = typeof input.applicability === 'function' ? input.applicability : undefined;
    return readRequest(DefineComponentBody, predicate ? { ...input, applicability: null } : input)
      .map(componentRequest)
      .flatMap((request) =>
        budgeted((budget) =>
          this.run(
            decideVersion(
              { ...request, applicability: predicate ?? request.applicability },
              this.clock.now(),
              budget,
            ),
          ),
        ),
      )
      .map((defined) => {
        this.entries.set(defined.name, withVersion(this.entry(defined.name), defined));
        return { ...this.componentHandle(defined.name), version: defined.version };
      });
  }

  calculator(name: string): Result<PriceCalculator> {
    return this.run(findCalculator(name)).map(calculatorHandle);
  }

  component(name: string): Result<PriceComponent> {
    return this.run(findComponent(name)).map(() => this.componentHandle(name));
  }

  private componentHandle(name: string): PriceComponent {
    return {
      name,
      calculate: (given, options) =>
        readRequest(CalculateBreakdownParams, { ...options, name, parameters: given }).flatMap((request) =>
          this.run(findTree(name, request.at ?? this.clock.now())).flatMap((tree) =>
            budgeted((budget) => breakdownFor(tree, request, budget)),
          ),
        ),
      isApplicable: (given, options) =>
        readRequest(CheckApplicabilityParams, { ...options, name, parameters: given })
          .flatMap(({ parameters = {}, at = this.clock.now() }) =>
            budgeted((budget) => this.run(findApplicability(name, Parameters.of(parameters, budget), at))),
          )
          .map(({ applicable }) => applicable),
    };
  }

  private run<Outcome>(lookup: Lookup<Outcome>): Outcome {
    let step = lookup.next();
    while (!step.done) step = lookup.next(this.entry(step.value));
    return step.value;
  }

  private entry(name: string): CatalogueEntry {
    return this.entries.get(name) ?? CatalogueEntry.initial;
  }
}

/** Gives the work a budget of its own, and answers with a refusal if that runs out. */
function budgeted<Value>(work: (budget: Budget) => Result<Value>): Result<Value> {
  const budget = new Budget();
  try {
    return work(budget);
  } catch (error) {
    if (error instanceof ProblemError && budget.left < 0) return fail(error.problem);
    throw error;
  }
}

function calculatorHandle(calculator: Calculator): PriceCalculator {
  const {
    id,
    name,
    type,
    interpretation: own,
    unit,
    parameters,
    description,
    formula,
  } = calculatorView(calculator);
  const itemise: PriceCalculator['itemise'] = (given, options) =>
    readRequest(CalculatePriceParams, { ...options, name, parameters: given }).flatMap((request) =>
      budgeted((budget) => priceFor(calculator, request, budget)),
    );
  return {
    id,
    name,
    type,
    interpretation: own,
    unit,
    parameters,
    describe: () => description,
    formula: () => formula,
    calculate: (given, interpretation, options) =>
      itemise(given, { ...options, interpretation }).map(({ price }) => price),
    itemise,
    simulate: (points, interpretation) =>
      readRequest(SimulatePricesParams, { name, points, interpretation }).flatMap((read) =>
        budgeted((budget) => simulate(calculator, read.points, read.interpretation ?? own, budget)),
      ),
  };
}
