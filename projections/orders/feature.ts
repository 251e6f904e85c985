import { handlersIn } from '@daybook/contract';
import { ORDERS_COMMAND_HANDLERS, OrdersModule } from '@daybook/orders';
import type { Feature } from '../runner/projection';
import { ordersProjection } from './projection';
import * as queries from './queries';

export const ordersFeature: Feature = {
  module: OrdersModule,
  commandHandlers: ORDERS_COMMAND_HANDLERS,
  projection: ordersProjection,
  queryHandlers: handlersIn(queries),
};
