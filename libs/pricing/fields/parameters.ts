import { type GivenAs, is, OptionalField } from '@daybook/contract';
import type {
  Decimal,
  Instant,
  Json,
  JsonObject,
  Money,
  MoneyJson,
  Quantity,
  QuantityJson,
} from '@daybook/kernel';
import { INTERPRETATIONS } from '../domain/events';

const MAX_PARAMETERS = 256;

export const parameterNameRule = is.line(128);
export const parametersRule = is.mapOf(is.json, { max: MAX_PARAMETERS });
export const STRICT =
  'Refuses a parameter, other than `quantity`, that nothing could read. False by default.';
export const interpretationRule = is.oneOf(INTERPRETATIONS);

/** Parameters in code. The kernel's values and dates are read as their JSON. */
export type ParametersInput = Readonly<
  Record<string, Json | Decimal | Money | MoneyJson | Quantity | QuantityJson | Date | undefined>
>;

/** Parameters once they are read. */
export type ParameterValues = JsonObject & GivenAs<ParametersInput>;

export class PricedParams {
  @OptionalField(parametersRule, 'By name. Those that nothing reads are ignored.')
  readonly parameters?: ParameterValues;
}

export class PricedAtParams extends PricedParams {
  @OptionalField(is.instant, 'Picks the version of each component. Now by default.')
  readonly at?: Instant;
}
