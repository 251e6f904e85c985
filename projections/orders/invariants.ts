// What must hold of a commit's orders and invoices, checked from the events and not by the code that decided them.
import { type AccountingEvent, Hold, isEntry, signedAmount } from '@daybook/accounting';
import { type Aggregate, Decimal, type DomainEvent, present, quoted, sumOf, ZERO } from '@daybook/kernel';
import {
  creditsOf,
  type InvoiceEvent,
  InvoiceNumbers,
  openTotalOf,
  Order,
  type OrdersEvent,
  ordersEvents,
  SEQUENCE,
} from '@daybook/orders';

type StateOf = <State>(aggregate: Aggregate<State>, id: string) => State;

/** `stateOf` gives the state after the commit. */
export function ordersFaultOf(all: readonly DomainEvent[], stateOf: StateOf): string | undefined {
  const events = all.filter((event): event is OrdersEvent => Object.hasOwn(ordersEvents.types, event.type));
  const invoices = events.filter(
    (event) => event.type === 'InvoiceIssued' || event.type === 'CreditNoteIssued',
  );
  if (events.length === 0) return undefined;
  const posted = postedSums(all);
  const first = stateOf(InvoiceNumbers, SEQUENCE) - invoices.length + 1;
  const orderIds = new Set(events.flatMap(({ data }) => ('orderId' in data ? data.orderId : [])));
  return [
    ...invoices.map(
      (invoice, at) => invoiceFaultOf(invoice, first + at) ?? postingFaultOf(invoice, posted, stateOf),
    ),
    ...Array.from(orderIds, (orderId) => orderFaultOf(orderId, stateOf)),
  ].find((fault) => fault !== undefined);
}

function invoiceFaultOf({ data }: InvoiceEvent, due: number): string | undefined {
  const { number, lines, taxes, rounding, total } = data;
  if (number !== due) return `the invoice ${number} should have the number ${due}`;
  const tax = sumOf(lines.flatMap(({ taxAmounts }) => taxAmounts));
  const sum = sumOf(lines.map(({ net }) => net))
    .plus(tax)
    .plus(rounding);
  const addsUp = sum.equals(total) && sumOf(taxes.map(({ amount }) => amount)).equals(tax);
  return addsUp ? undefined : `the invoice ${number} does not add up`;
}

function postingFaultOf(
  { type, data }: InvoiceEvent,
  posted: ReadonlyMap<string, Decimal>,
  stateOf: StateOf,
): string | undefined {
  const { terms } = present(stateOf(Order, data.orderId), "the invoice's order");
  const due = new Map(creditsOf(terms, data));
  due.set(data.customerAccountId, (due.get(data.customerAccountId) ?? ZERO).minus(data.total));
  const sign = type === 'InvoiceIssued' ? 1 : -1;
  const wrong = [...due].find(
    ([accountId, amount]) =>
      !amount.times(sign).equals(posted.get(keyOf(data.transactionId, accountId)) ?? 0),
  );
  return wrong && `the entries on ${quoted(wrong[0])} are not what the invoice ${data.number} says`;
}

/** By transaction and account. */
function postedSums(all: readonly DomainEvent[]): Map<string, Decimal> {
  const sums = new Map<string, Decimal>();
  for (const entry of (all as readonly AccountingEvent[]).filter(isEntry)) {
    const key = keyOf(entry.data.transactionId, entry.data.accountId);
    sums.set(key, (sums.get(key) ?? ZERO).plus(signedAmount(entry)));
  }
  return sums;
}

function keyOf(transactionId: string | null, accountId: string): string {
  return JSON.stringify([transactionId, accountId]);
}

function orderFaultOf(orderId: string, stateOf: StateOf): string | undefined {
  const order = stateOf(Order, orderId);
  if (!order) return undefined;
  const counts = order.progress.flatMap(({ open, out }) => [open.quantity, out.quantity]);
  if ([...counts, order.charged].some((figure) => new Decimal(figure).isNegative()))
    return `more is taken from the order ${quoted(orderId)} than it had`;
  const { holdId } = order.terms;
  const held = (holdId === null ? undefined : stateOf(Hold, holdId)?.remaining) ?? '0';
  // The hold's own expiry may be recorded after the order's.
  return order.hasExpired || openTotalOf(order).equals(held)
    ? undefined
    : `the hold of the order ${quoted(orderId)} is not what is open`;
}
