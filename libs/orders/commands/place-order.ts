import { Account, holdFunds, Tab, takeRole } from '@daybook/accounting';
import { defineCommand, type Session } from '@daybook/contract';
import { InventoryEntry, takeLock } from '@daybook/inventory';
import {
  addDuration,
  Decimal,
  type Instant,
  Money,
  ok,
  present,
  Quantity,
  type Result,
} from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { atLine } from '../domain/choosing';
import type { Agreement, OrderLine, OrderPlaced } from '../domain/events';
import { Order, statusOf } from '../domain/order';
import { totalOf } from '../domain/portion';
import { checkSize } from '../domain/size';
import { ordersEvents } from '../domain/streams';

import { OrderInput } from '../fields/order';
import { ORDER_SCOPES } from '../fields/parts';
import { agree } from '../steps/agree';
import { roleOf } from '../steps/change';
import { fulfil } from '../steps/fulfil';
import { CONTROLLER, viewOf } from '../steps/open';
import { type OrderView, orderViewSchema } from '../views/order';

export class PlaceOrder extends defineCommand({
  name: 'PlaceOrder',
  summary: 'Fix the price, and hold the goods and the money',
  route: 'POST /orders',
  creates: true,
  scopes: ORDER_SCOPES,
  body: OrderInput,
  needs: ({ id, customerAccountId, lines }) => [
    [Order, id],
    [Tab, id],
    [Account, customerAccountId],
    ...lines.map(({ productId }) => [InventoryEntry, productId] as const),
  ],
  result: orderViewSchema,
}) {}

@CommandHandler(PlaceOrder)
export class PlaceOrderHandler implements ICommandHandler<PlaceOrder> {
  async execute({ body, session }: PlaceOrder): Promise<Result<OrderView>> {
    const placed = await place(session, body);
    if (!placed.ok) return placed;
    const fulfilled = body.fulfil
      ? await fulfil(session, placed.value, { appliesAt: body.appliesAt })
      : ok(undefined);
    if (!fulfilled.ok) return fulfilled;
    const order = fulfilled.value?.order ?? placed.value;
    const role = statusOf(order) === 'OPEN' ? await takeRole(session, roleOf(order)) : ok();
    return role.ok ? viewOf(session, order) : role;
  }
}

async function place(session: Session, body: OrderInput): Promise<Result<Order>> {
  const id = body.id === undefined ? ok(session.newId(Order, Tab)) : await session.claimId(Order, body.id);
  if (!id.ok) return id;
  const agreement = await agree(session, body);
  if (!agreement.ok) return agreement;
  const orderId = id.value;
  const expiresAt = body.ttl === undefined ? undefined : addDuration(session.now, body.ttl);
  const lines = await holdGoods(session, body, agreement.value, orderId, expiresAt);
  if (!lines.ok) return lines;
  const holdId = await holdMoney(session, agreement.value, orderId, expiresAt);
  if (!holdId.ok) return holdId;

  const held = { lines: lines.value, holdId: holdId.value, expiresAt: expiresAt ?? null };
  const data = { orderId, ...agreement.value, ...held, metadata: body.metadata };
  const event: OrderPlaced = { type: 'OrderPlaced', data };
  const fits = checkSize(data, session.bytesOf(ordersEvents, [event]));
  if (!fits.ok) return fits;
  await session.record(ordersEvents, [event]);
  return ok(present(await session.load(Order, orderId), 'the order'));
}

async function holdGoods(
  session: Session,
  body: OrderInput,
  agreement: Agreement,
  owner: string,
  expiresAt: Instant | undefined,
): Promise<Result<OrderLine[]>> {
  const lines: OrderLine[] = [];
  for (const line of agreement.lines) {
    const { productId, location, criteria, instanceId, slots } = present(
      body.lines[lines.length],
      'the line',
    );
    const quantity = new Quantity(new Decimal(line.quantity), null);
    const wish = { quantity, location, criteria, instanceId, slots, wait: body.wait, expiresAt };
    const terms = { owner, controller: CONTROLLER, issueMetadata: body.metadata };
    const taken =
      productId === undefined
        ? ok(undefined)
        : atLine(line.id, await takeLock(session, { productId, ...terms, ...wish }));
    if (!taken.ok) return taken;
    lines.push({ ...line, lockId: taken.value?.lock.lockId });
  }
  return ok(lines);
}

async function holdMoney(
  session: Session,
  { currency, customerAccountId: accountId, lines, cashRounding }: Agreement,
  orderId: string,
  expiresAt: Instant | undefined,
): Promise<Result<string | null>> {
  const amount = new Money(totalOf(lines).plus(cashRounding?.amount ?? 0), currency);
  if (amount.amount.isZero()) return ok(null);
  const hold = await holdFunds(session, {
    accountId,
    amount,
    expiresAt,
    metadata: { orderId },
    controller: CONTROLLER,
  });
  return hold.map(({ id }) => id);
}
