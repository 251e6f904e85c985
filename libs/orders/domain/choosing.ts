// Which lines, and how much of each, a step of an order may take.
import {
  Decimal,
  fail,
  type Failure,
  type Instant,
  notFound,
  ok,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { deadlineOf, type Line, type Order, statusOf } from './order';

/** Marks a refusal with the line that is at fault. */
export function atLine<Value>(line: string, result: Result<Value>): Result<Value> {
  return result.ok ? result : fail({ ...result.error, line });
}

export function noSuchLine(id: string): Result<never> {
  return atLine(id, notFound('line of the order with the id', id));
}

/** An order is over from the instant that it runs out, whether or not that is recorded yet. */
export function isOverdue(order: Order, now: Instant): boolean {
  const deadline = deadlineOf(order);
  return deadline !== null && deadline <= now;
}

export function checkOpen(order: Order, now: Instant): Result<Order> {
  const status = isOverdue(order, now) ? 'EXPIRED' : statusOf(order);
  return status === 'OPEN'
    ? ok(order)
    : refuse('ORDER_NOT_OPEN', `The order ${quoted(order.terms.orderId)} is ${status}.`);
}

/** `wanted` is all there is by default. `what` completes "the line has 3 …". */
export function checkQuantity(
  line: Line,
  wanted: string | undefined,
  most: string,
  what: string,
): Result<string> {
  const quantity = wanted ?? most;
  if (quantity === '0' || new Decimal(quantity).greaterThan(most)) {
    const asked = wanted === undefined ? '' : `, and ${wanted} was asked for`;
    return refuse('INSUFFICIENT_QUANTITY', `The line ${quoted(line.id)} has ${most} ${what}${asked}.`);
  }
  return line.isBooking && quantity !== line.quantity
    ? refuse(
        'INVALID_ORDER',
        `The line ${quoted(line.id)} is a booking of ${line.quantity}, which goes only whole.`,
      )
    : ok(quantity);
}

export function nothingTo(verb: string, { terms }: Order): Failure {
  return refuse('INSUFFICIENT_QUANTITY', `The order ${quoted(terms.orderId)} has nothing to ${verb}.`);
}
