// Prices come from the engine's cache, not from a read model. Definitions are immutable, so the arithmetic
// is done after the engine has been let go.
import { Engine } from '@daybook/engine';
import { Budget, type Result } from '@daybook/kernel';
import {
  type ApplicabilityView,
  type Breakdown,
  breakdownFor,
  CalculateBreakdown,
  CalculatePrice,
  CheckApplicability,
  findApplicability,
  findCalculator,
  findTree,
  inCatalogue,
  Parameters,
  priceFor,
  type PriceView,
  simulate,
  SimulatePrices,
  type SimulationView,
} from '@daybook/pricing';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';

@QueryHandler(CalculatePrice)
export class CalculatePriceHandler implements IQueryHandler<CalculatePrice> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: CalculatePrice): Promise<Result<PriceView>> {
    const found = await this.engine.read((session) => inCatalogue(session, findCalculator(params.name)));
    return found.flatMap((calculator) => {
      const { interpretation = calculator.definition.interpretation } = params;
      return priceFor(calculator, params, new Budget()).map(({ price, pieces }) => ({
        price: price.toJSON(),
        interpretation,
        ...(pieces && { pieces: pieces.map((piece) => ({ ...piece, amount: piece.amount.toJSON() })) }),
      }));
    });
  }
}

@QueryHandler(SimulatePrices)
export class SimulatePricesHandler implements IQueryHandler<SimulatePrices> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: SimulatePrices): Promise<Result<SimulationView>> {
    const found = await this.engine.read((session) => inCatalogue(session, findCalculator(params.name)));
    return found.flatMap((calculator) => {
      const { points, interpretation = calculator.definition.interpretation } = params;
      return simulate(calculator, points, interpretation, new Budget()).map((results) => ({
        results: results.map(({ parameters, price }) => ({ parameters, price: price.toJSON() })),
        interpretation,
      }));
    });
  }
}

@QueryHandler(CalculateBreakdown)
export class CalculateBreakdownHandler implements IQueryHandler<CalculateBreakdown> {
  constructor(private readonly engine: Engine) {}

  async execute({ params }: CalculateBreakdown): Promise<Result<Breakdown>> {
    const { name, at } = params;
    const found = await this.engine.read((session) =>
      inCatalogue(session, findTree(name, at ?? session.now)),
    );
    return found.flatMap((tree) => breakdownFor(tree, params, new Budget()));
  }
}

@QueryHandler(CheckApplicability)
export class CheckApplicabilityHandler implements IQueryHandler<CheckApplicability> {
  constructor(private readonly engine: Engine) {}

  execute({ params: { name, parameters = {}, at } }: CheckApplicability): Promise<Result<ApplicabilityView>> {
    return this.engine.read((session) =>
      inCatalogue(
        session,
        findApplicability(name, Parameters.of(parameters, new Budget()), at ?? session.now),
      ),
    );
  }
}
