import { handlersIn } from '@daybook/contract';
import { Module, type Type } from '@nestjs/common';
import * as commands from './commands';
import { ExpireOrderHandler } from './commands/expire-order';
import { OrdersFacade } from './orders.facade';

export const ORDERS_COMMAND_HANDLERS: readonly Type[] = [...handlersIn(commands), ExpireOrderHandler];

@Module({ providers: [...ORDERS_COMMAND_HANDLERS, OrdersFacade], exports: [OrdersFacade] })
export class OrdersModule {}
