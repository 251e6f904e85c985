import { EventCodec } from '@daybook/engine';
import type { Type } from '@nestjs/common';
import { accountingFeature } from './accounting/feature';
import { ListEventsHandler } from './audit/list-events';
import { inventoryFeature } from './inventory/feature';
import { ordersFeature } from './orders/feature';
import { pricingFeature } from './pricing/feature';
import type { Feature, Projection } from './runner/projection';

export const FEATURES: readonly Feature[] = [
  inventoryFeature,
  pricingFeature,
  accountingFeature,
  ordersFeature,
];

export const PROJECTIONS: readonly Projection[] = FEATURES.map(({ projection }) => projection);
export const EVENT_CODEC = new EventCodec(PROJECTIONS.map(({ events }) => events));
export const COMMAND_HANDLERS: readonly Type[] = FEATURES.flatMap(({ commandHandlers }) => commandHandlers);
export const QUERY_HANDLERS: readonly Type[] = [
  ...FEATURES.flatMap(({ queryHandlers }) => queryHandlers),
  ListEventsHandler,
];
