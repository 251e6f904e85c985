import { handlersIn } from '@daybook/contract';
import { PRICING_COMMAND_HANDLERS, PricingModule } from '@daybook/pricing';
import type { Feature } from '../runner/projection';
import { pricingProjection } from './projection';
import * as queries from './queries';

export const pricingFeature: Feature = {
  module: PricingModule,
  commandHandlers: PRICING_COMMAND_HANDLERS,
  projection: pricingProjection,
  queryHandlers: handlersIn(queries),
};
