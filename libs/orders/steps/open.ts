// How commands reach an order, its lines and their locks.
import type { Session } from '@daybook/contract';
import { convertQuantity, lockAmounts, type LockRef } from '@daybook/inventory';
import {
  fitsLimits,
  formatDecimal,
  notFound,
  ok,
  type Quantity,
  refuse,
  type Result,
  unitRatio,
} from '@daybook/kernel';
import { atLine, checkOpen, noSuchLine } from '../domain/choosing';
import type { OrderLine } from '../domain/events';
import { type Line, linesOf, Order } from '../domain/order';
import type { LinePartInput } from '../fields/parts';
import { orderView, type OrderView } from '../views/order';

/** The name under which an order's locks, hold and transactions refuse all other callers. */
export const CONTROLLER = 'order';

const STEPS_PER_LINE = 30;
const STEPS_PER_SHOWN_FIGURE = 5;

/** A line that the caller has named, or that a command takes by default. */
export interface Choice<Part> {
  readonly line: Line;
  /** Undefined for a line that was not named. */
  readonly part?: Part;
  /** In the line's unit. */
  readonly wanted?: string;
}

export async function loadOrder(session: Session, orderId: string): Promise<Result<Order>> {
  const order = await session.load(Order, orderId);
  if (!order) return notFound('order', orderId);
  session.budget.spend(order.terms.lines.length * STEPS_PER_LINE);
  return ok(order);
}

export async function loadOpenOrder(session: Session, orderId: string): Promise<Result<Order>> {
  return (await loadOrder(session, orderId)).flatMap((order) => checkOpen(order, session.now));
}

/** Undefined for a service. */
export function lockOf({ productId, lockId }: OrderLine): LockRef | undefined {
  return productId === undefined || lockId === undefined
    ? undefined
    : { productId, lockId, controller: CONTROLLER };
}

/** The lines that the caller names, or else all of them. */
export async function choose<Part extends LinePartInput>(
  session: Session,
  order: Order,
  parts: readonly Part[] | undefined,
): Promise<Result<Choice<Part>[]>> {
  if (!parts) return ok(linesOf(order).map((line) => ({ line })));
  const lines = new Map(linesOf(order).map((line) => [line.id, line]));
  const choices: Choice<Part>[] = [];
  for (const part of parts) {
    const line = lines.get(part.id);
    if (!line) return noSuchLine(part.id);
    const wanted = part.quantity
      ? atLine(line.id, await inUnitOf(session, line, part.quantity))
      : ok(undefined);
    if (!wanted.ok) return wanted;
    choices.push({ line, part, wanted: wanted.value });
  }
  return ok(choices);
}

export async function viewOf(session: Session, order: Order): Promise<Result<OrderView>> {
  const { lines, taxes } = order.terms;
  const figures = lines.reduce((count, line) => count + 1 + line.taxes.length, taxes.length);
  session.budget.spend(figures * STEPS_PER_SHOWN_FIGURE);
  const waiting = new Map<string, string>();
  for (const line of linesOf(order)) {
    const lock = line.open.quantity === '0' ? undefined : lockOf(line);
    if (!lock) continue;
    const amounts = await lockAmounts(session, lock);
    if (!amounts.ok) return amounts;
    waiting.set(lock.lockId, amounts.value.waitingFor);
  }
  return ok(orderView(order, waiting));
}

async function inUnitOf(
  session: Session,
  { productId, unit }: Line,
  quantity: Quantity,
): Promise<Result<string>> {
  return productId === undefined
    ? serviceAmountIn(unit ?? 'pcs', quantity)
    : (await convertQuantity(session, productId, quantity)).map(({ amount }) => amount);
}

/** Unlike stock, a service converts between units of time too. */
function serviceAmountIn(unit: string, quantity: Quantity): Result<string> {
  const ratio = unitRatio(quantity.unit ?? unit, unit);
  const amount = ratio && quantity.amount.times(ratio.times).dividedBy(ratio.over);
  return amount && fitsLimits(amount)
    ? ok(formatDecimal(amount))
    : refuse('UNIT_MISMATCH', `${quantity.toString()} cannot be converted exactly to ${unit}.`);
}
