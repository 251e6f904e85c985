// What must hold of a commit's orders and invoices, checked from the events and not by the code that decided them.
import { type AccountingEvent, Hold, isEntry, signedAmount } from '@daybook/accounting';
import { InventoryEntry } from '@daybook/inventory';
import {
  type Aggregate,
  type Decimal,
  type DomainEvent,
  present,
  quoted,
  sumOf,
  ZERO,
} from '@daybook/kernel';
import {
  creditsOf,
  type InvoiceEvent,
  InvoiceNumbers,
  type Line,
  linesOf,
  openTotalOf,
  Order,
  type OrdersEvent,
  ordersEvents,
  type Portion,
  SEQUENCE,
} from '@daybook/orders';

type StateOf = <State>(aggregate: Aggregate<State>, id: string) => State;

/** Signed sums, by transaction and account. */
type Postings = ReadonlyMap<string | null, ReadonlyMap<string, Decimal>>;

/** `stateOf` gives the state after the commit. */
export function ordersFaultOf(all: readonly DomainEvent[], stateOf: StateOf): string | undefined {
  const events = all.filter((event): event is OrdersEvent => Object.hasOwn(ordersEvents.types, event.type));
  const invoices = events.filter(
    (event) => event.type === 'InvoiceIssued' || event.type === 'CreditNoteIssued',
  );
  if (events.length === 0) return undefined;
  const posted = postingsOf(all);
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
  posted: Postings,
  stateOf: StateOf,
): string | undefined {
  const { terms } = present(stateOf(Order, data.orderId), "the invoice's order");
  const due = new Map(creditsOf(terms, data));
  due.set(terms.customerAccountId, (due.get(terms.customerAccountId) ?? ZERO).minus(data.total));
  const sums = posted.get(data.transactionId) ?? new Map<string, Decimal>();
  const sign = type === 'InvoiceIssued' ? 1 : -1;
  const wrong = [...due.keys(), ...sums.keys()].find(
    (accountId) => !(due.get(accountId) ?? ZERO).times(sign).equals(sums.get(accountId) ?? 0),
  );
  return wrong && `the entries on ${quoted(wrong)} are not what the invoice ${data.number} says`;
}

function postingsOf(all: readonly DomainEvent[]): Postings {
  const postings = new Map<string, Map<string, Decimal>>();
  for (const entry of (all as readonly AccountingEvent[]).filter(isEntry)) {
    const { transactionId, accountId } = entry.data;
    const sums = postings.get(transactionId) ?? new Map<string, Decimal>();
    postings.set(transactionId, sums.set(accountId, (sums.get(accountId) ?? ZERO).plus(signedAmount(entry))));
  }
  return postings;
}

function orderFaultOf(orderId: string, stateOf: StateOf): string | undefined {
  const order = present(stateOf(Order, orderId), 'the order');
  const [lines, name] = [linesOf(order), `the order ${quoted(orderId)}`];
  const portions = lines.flatMap(({ open, out }) => [open, out]);
  if ([order.charged, ...portions.map(({ quantity }) => quantity)].some((figure) => ZERO.greaterThan(figure)))
    return `more is taken from ${name} than it had`;
  if (portions.some(hasMoneyAlone)) return `the parts of ${name} do not add up to it`;
  // Its hold and its locks run out by themselves, which may be recorded later.
  if (order.hasExpired) return undefined;
  const { holdId } = order.terms;
  const held = (holdId === null ? undefined : stateOf(Hold, holdId)?.remaining) ?? '0';
  if (!openTotalOf(order).equals(held)) return `the hold of ${name} is not what is open`;
  const wrong = lines.find((line) => !isLockedRightly(line, stateOf));
  return wrong && `the lock of the line ${quoted(wrong.id)} of ${name} is not what is open`;
}

function hasMoneyAlone({ quantity, net, taxAmounts }: Portion): boolean {
  return quantity === '0' && [net, ...taxAmounts].some((amount) => amount !== '0');
}

/** A booking that is out keeps its slots, until they are archived. */
function isLockedRightly({ productId, lockId, isBooking, open, out }: Line, stateOf: StateOf): boolean {
  if (productId === undefined || lockId === undefined || (isBooking && out.quantity !== '0')) return true;
  const { held = '0', waitingFor = '0' } = stateOf(InventoryEntry, productId)?.locks.get(lockId) ?? {};
  return sumOf([held, waitingFor]).equals(open.quantity);
}
