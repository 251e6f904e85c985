import { readRequest } from '@daybook/contract';
import { DEFAULT_ENGINE_OPTIONS } from '@daybook/engine';
import type { Clock, Condition, InstantInput, Money, Result } from '@daybook/kernel';
import { AddCalculatorBody, type CalculatorInput, calculatorRequest } from './commands/add-calculator';
import { type ComponentInput, componentRequest, DefineComponentBody } from './commands/define-component';
import { breakdownOf, findApplicability } from './domain/breakdown';
import { type Calculator, decideCalculator, findCalculator } from './domain/calculator';
import { CatalogueEntry, type Lookup, withVersion } from './domain/catalogue-entry';
import { findComponent, findTree } from './domain/component-tree';
import type { ApplicabilityPredicate } from './domain/component-version';
import { priceOf, simulate, type SimulatedPoint } from './domain/conversion';
import { decideVersion } from './domain/define-component';
import type { Breakdown, Interpretation } from './domain/events';
import type { ParametersInput } from './fields/parameters';
import { CalculatePriceParams, SimulatePricesParams } from './queries/calculators';
import { CalculateBreakdownParams, CheckApplicabilityParams } from './queries/components';
import { calculatorView, type CalculatorView } from './views/calculator';

export interface PriceCalculator extends Pick<
  CalculatorView,
  'id' | 'name' | 'type' | 'interpretation' | 'parameters'
> {
  describe(): string;
  formula(): string;
  /** In its own interpretation by default. */
  calculate(parameters?: ParametersInput, interpretation?: Interpretation): Result<Money>;
  simulate(points: readonly ParametersInput[], interpretation?: Interpretation): Result<SimulatedPoint[]>;
}

/** Stands for the name, so it sees versions that are defined later. */
export interface PriceComponent {
  readonly name: string;
  calculate(
    parameters?: ParametersInput,
    options?: { readonly at?: InstantInput; readonly interpretation?: Interpretation },
  ): Result<Breakdown>;
  isApplicable(parameters?: ParametersInput, options?: { readonly at?: InstantInput }): Result<boolean>;
}

/** Calculators and components in memory, with the rules of the API but no server, no store and no promises. */
export class PriceCatalogue {
  private readonly entries = new Map<string, CatalogueEntry>();

  constructor(private readonly clock: Clock = DEFAULT_ENGINE_OPTIONS.clock) {}

  addCalculator(input: CalculatorInput): Result<PriceCalculator> {
    return readRequest(AddCalculatorBody, input)
      .flatMap((body) => this.run(decideCalculator(calculatorRequest(body, DEFAULT_ENGINE_OPTIONS.newId()))))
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
        this.run(
          decideVersion({ ...request, applicability: predicate ?? request.applicability }, this.clock.now()),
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
        readRequest(CalculateBreakdownParams, { ...options, name, parameters: given }).flatMap(
          ({ parameters = {}, at = this.clock.now(), interpretation = 'TOTAL' }) =>
            this.run(findTree(name, at)).flatMap((tree) => breakdownOf(tree, parameters, interpretation)),
        ),
      isApplicable: (given, options) =>
        readRequest(CheckApplicabilityParams, { ...options, name, parameters: given })
          .flatMap(({ parameters = {}, at = this.clock.now() }) =>
            this.run(findApplicability(name, parameters, at)),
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

function calculatorHandle(calculator: Calculator): PriceCalculator {
  const {
    id,
    name,
    type,
    interpretation: own,
    parameters,
    description,
    formula,
  } = calculatorView(calculator);
  return {
    id,
    name,
    type,
    interpretation: own,
    parameters,
    describe: () => description,
    formula: () => formula,
    calculate: (given, interpretation) =>
      readRequest(CalculatePriceParams, { name, parameters: given, interpretation }).flatMap((read) =>
        priceOf(calculator, read.parameters ?? {}, read.interpretation ?? own),
      ),
    simulate: (points, interpretation) =>
      readRequest(SimulatePricesParams, { name, points, interpretation }).flatMap((read) =>
        simulate(calculator, read.points, read.interpretation ?? own),
      ),
  };
}
