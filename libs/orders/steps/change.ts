import { extendHold, giveUpRole, type RoleClaim, takeRole } from '@daybook/accounting';
import type { Session } from '@daybook/contract';
import { keepLock } from '@daybook/inventory';
import { ok, present, type Result } from '@daybook/kernel';
import { atLine } from '../domain/choosing';
import type { OrderEvent } from '../domain/events';
import { accountIdsOf } from '../domain/invoice';
import { linesOf, openTotalOf, Order, statusOf } from '../domain/order';
import { ordersEvents } from '../domain/streams';
import { CONTROLLER, lockOf } from './open';

/**
 * Every event of a placed order passes here. An order that ends lets go of its accounts, and one that has lost its
 * end takes that of its locks and its hold away too.
 */
export async function changeOrder(
  session: Session,
  before: Order,
  event: OrderEvent,
): Promise<Result<Order>> {
  await session.record(ordersEvents, [event]);
  const order = present(await session.load(Order, before.terms.orderId), 'the order');
  if (statusOf(order) !== 'OPEN') await giveUpRole(session, roleOf(order));
  else if (order.expiresAt !== before.expiresAt) return (await keep(session, order)).map(() => order);
  return ok(order);
}

/** Keeps the accounts of an open order from becoming stock accounts, which it could not post to. */
export function roleOf({ terms, expiresAt }: Order): RoleClaim {
  return {
    role: 'ORDER',
    accountIds: accountIdsOf(terms),
    holder: terms.orderId,
    expiresAt: expiresAt ?? undefined,
  };
}

async function keep(session: Session, order: Order): Promise<Result<undefined>> {
  for (const line of linesOf(order)) {
    const lock = line.open.quantity === '0' ? undefined : lockOf(line);
    const kept = lock && atLine<unknown>(line.id, await keepLock(session, lock));
    if (kept && !kept.ok) return kept;
  }
  const { holdId } = order.terms;
  if (holdId !== null && !openTotalOf(order).isZero()) {
    const extended = await extendHold(session, { holdId, controller: CONTROLLER });
    if (!extended.ok) return extended;
  }
  return takeRole(session, roleOf(order));
}
