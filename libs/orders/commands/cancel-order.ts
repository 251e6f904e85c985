import { releaseHold } from '@daybook/accounting';
import { defineCommand, type Session } from '@daybook/contract';
import { releaseLock } from '@daybook/inventory';
import { Decimal, Money, ok, present, Quantity, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { atLine, checkQuantity } from '../domain/choosing';
import type { LinePortion } from '../domain/events';
import { Order } from '../domain/order';
import { drawn, totalOf } from '../domain/portion';
import { type LinePartInput, ORDER_SCOPES, OrderPartsBody } from '../fields/parts';
import { changeOrder } from '../steps/change';
import { type Choice, choose, CONTROLLER, loadOpenOrder, lockOf, viewOf } from '../steps/open';
import { type OrderView, orderViewSchema } from '../views/order';

export class CancelOrder extends defineCommand({
  name: 'CancelOrder',
  summary: 'Free the goods and the money of what is open, or of part of it',
  route: 'POST /orders/{orderId}/cancel',
  scopes: ORDER_SCOPES,
  body: OrderPartsBody,
  needs: ({ orderId }) => [[Order, orderId]],
  result: orderViewSchema,
}) {}

@CommandHandler(CancelOrder)
export class CancelOrderHandler implements ICommandHandler<CancelOrder> {
  async execute({ body: { orderId, lines: parts }, session }: CancelOrder): Promise<Result<OrderView>> {
    const order = await loadOpenOrder(session, orderId);
    if (!order.ok) return order;
    const choices = await choose(session, order.value, parts);
    if (!choices.ok) return choices;
    const lines: LinePortion[] = [];
    for (const choice of choices.value.filter(({ line, part }) => part ?? line.open.quantity !== '0')) {
      const freed = atLine(choice.line.id, await freeGoods(session, order.value, choice));
      if (!freed.ok) return freed;
      lines.push(freed.value);
    }
    const released = await freeMoney(session, order.value, totalOf(lines));
    if (!released.ok) return released;
    const cancelled = await changeOrder(session, order.value, {
      type: 'OrderCancelled',
      data: { orderId, lines },
    });
    return cancelled.ok ? viewOf(session, cancelled.value) : cancelled;
  }
}

async function freeGoods(
  session: Session,
  { terms }: Order,
  { line, wanted }: Choice<LinePartInput>,
): Promise<Result<LinePortion>> {
  const checked = checkQuantity(line, wanted, line.open.quantity, 'open');
  if (!checked.ok) return checked;
  const lock = lockOf(line);
  const quantity =
    checked.value === line.open.quantity ? undefined : new Quantity(new Decimal(checked.value), null);
  const released: Result<unknown> = lock ? await releaseLock(session, { ...lock, quantity }) : ok();
  return released.map(() => ({ id: line.id, ...drawn(line.open, checked.value, terms) }));
}

async function freeMoney(session: Session, { terms }: Order, total: Decimal): Promise<Result<unknown>> {
  if (total.isZero()) return ok();
  const holdId = present(terms.holdId, "the order's hold");
  return releaseHold(session, { holdId, amount: new Money(total, terms.currency), controller: CONTROLLER });
}
