import { handlersIn } from '@daybook/contract';
import { INVENTORY_COMMAND_HANDLERS, InventoryModule } from '@daybook/inventory';
import type { Feature } from '../runner/projection';
import { inventoryProjection } from './projection';
import * as queries from './queries';

export const inventoryFeature: Feature = {
  module: InventoryModule,
  commandHandlers: INVENTORY_COMMAND_HANDLERS,
  projection: inventoryProjection,
  queryHandlers: handlersIn(queries),
};
