import { defineCommand, schema } from '@daybook/contract';
import { ok, present, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isOverdue } from '../domain/choosing';
import { Order } from '../domain/order';
import { ORDER_SCOPES, OrderBody } from '../fields/parts';
import { changeOrder } from '../steps/change';
import { loadOrder } from '../steps/open';

export class ExpireOrder extends defineCommand({
  name: 'ExpireOrder',
  summary: 'Record that an order has run out',
  scopes: ORDER_SCOPES,
  body: OrderBody,
  needs: ({ orderId }) => [[Order, orderId]],
  result: schema.boolean,
}) {}

/** The order's locks and its hold run out at the same instant by themselves. */
@CommandHandler(ExpireOrder)
export class ExpireOrderHandler implements ICommandHandler<ExpireOrder> {
  async execute({ body: { orderId }, session }: ExpireOrder): Promise<Result<boolean>> {
    const order = await loadOrder(session, orderId);
    if (!order.ok) return order;
    if (!isOverdue(order.value, session.now)) return ok(false);
    const data = { orderId, expiredAt: present(order.value.expiresAt, "the order's end") };
    return (await changeOrder(session, order.value, { type: 'OrderExpired', data })).map(() => true);
  }
}
