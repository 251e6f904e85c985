import { defineQuery, Field, is, ListParams, OptionalField, schema, type Shown } from '@daybook/contract';
import type { MoneyJson } from '@daybook/kernel';
import { CALCULATOR_TYPE_NAMES, type CalculatorTypeName } from '../domain/calculators/types';
import type { Interpretation } from '../domain/events';
import type { PricePiece } from '../domain/price';
import {
  interpretationRule,
  parametersRule,
  type ParameterValues,
  PricedParams,
  STRICT,
} from '../fields/parameters';
import { calculatorViewSchema, interpretationSchema } from '../views/calculator';

const MAX_SIMULATED_POINTS = 1000;
const OWN_BY_DEFAULT = "The calculator's own by default.";

export class GetCalculatorParams {
  @Field(is.id)
  readonly name!: string;
}

export class GetCalculator extends defineQuery({
  name: 'GetCalculator',
  summary: 'Show a calculator',
  route: 'GET /calculators/{name}',
  scopes: ['pricing:read'],
  params: GetCalculatorParams,
  result: calculatorViewSchema,
}) {}

export class ListCalculatorsParams extends ListParams {
  @OptionalField(is.oneOf(CALCULATOR_TYPE_NAMES))
  readonly type?: CalculatorTypeName;
}

export class ListCalculators extends defineQuery({
  name: 'ListCalculators',
  summary: 'List calculators in the order of adding',
  route: 'GET /calculators',
  scopes: ['pricing:read'],
  params: ListCalculatorsParams,
  result: schema.page(calculatorViewSchema),
}) {}

export class CalculatePriceParams extends PricedParams {
  @Field(is.id)
  readonly name!: string;

  @OptionalField(interpretationRule, OWN_BY_DEFAULT)
  readonly interpretation?: Interpretation;

  @OptionalField(is.boolean, STRICT)
  readonly strict?: boolean;
}

export interface PriceView {
  readonly price: MoneyJson;
  readonly interpretation: Interpretation;
  /** Only of a price over a period. */
  readonly pieces?: readonly PricePiece<MoneyJson>[];
}

const priceViewSchema = schema.of<PriceView>(
  'PriceView',
  {
    price: schema.money,
    interpretation: interpretationSchema,
    pieces: schema.list(
      schema.object('PricePiece', { from: schema.instant, to: schema.instant, amount: schema.money }),
    ),
  },
  ['pieces'],
);

export class CalculatePrice extends defineQuery({
  name: 'CalculatePrice',
  summary: "Work out a calculator's price",
  route: 'POST /calculators/{name}/calculate',
  scopes: ['pricing:read'],
  params: CalculatePriceParams,
  result: priceViewSchema,
}) {}

export class SimulatePricesParams extends GetCalculatorParams {
  @Field(is.listOf(parametersRule, { max: MAX_SIMULATED_POINTS }), 'The parameters of each price.')
  readonly points!: readonly ParameterValues[];

  @OptionalField(interpretationRule, OWN_BY_DEFAULT)
  readonly interpretation?: Interpretation;
}

const simulationViewSchema = schema.object('SimulationView', {
  results: schema.list(schema.shape({ parameters: schema.jsonObject, price: schema.money })),
  interpretation: interpretationSchema,
});
export type SimulationView = Shown<typeof simulationViewSchema>;

export class SimulatePrices extends defineQuery({
  name: 'SimulatePrices',
  summary: "Work out a calculator's price at many points",
  route: 'POST /calculators/{name}/simulate',
  scopes: ['pricing:read'],
  params: SimulatePricesParams,
  result: simulationViewSchema,
}) {}
