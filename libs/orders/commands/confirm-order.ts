import { defineCommand } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Order } from '../domain/order';
import { ORDER_SCOPES, OrderBody } from '../fields/parts';
import { changeOrder } from '../steps/change';
import { loadOpenOrder, viewOf } from '../steps/open';
import { type OrderView, orderViewSchema } from '../views/order';

export class ConfirmOrder extends defineCommand({
  name: 'ConfirmOrder',
  summary: 'Keep an order from running out',
  route: 'POST /orders/{orderId}/confirm',
  scopes: ORDER_SCOPES,
  body: OrderBody,
  needs: ({ orderId }) => [[Order, orderId]],
  result: orderViewSchema,
}) {}

@CommandHandler(ConfirmOrder)
export class ConfirmOrderHandler implements ICommandHandler<ConfirmOrder> {
  async execute({ body: { orderId }, session }: ConfirmOrder): Promise<Result<OrderView>> {
    const order = await loadOpenOrder(session, orderId);
    if (!order.ok) return order;
    const confirmed =
      order.value.expiresAt === null
        ? order
        : await changeOrder(session, order.value, { type: 'OrderConfirmed', data: { orderId } });
    return confirmed.ok ? viewOf(session, confirmed.value) : confirmed;
  }
}
