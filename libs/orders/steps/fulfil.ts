import type { Session } from '@daybook/contract';
import { fulfilLock, lockAmounts } from '@daybook/inventory';
import { Decimal, type Instant, ok, Quantity, type Result } from '@daybook/kernel';
import { atLine, checkQuantity } from '../domain/choosing';
import type { InvoiceLine } from '../domain/events';
import { invoiceFigures } from '../domain/invoice';
import type { Order } from '../domain/order';
import { drawn } from '../domain/portion';
import type { LinePartInput } from '../fields/parts';
import { type Heading, issue, type Issued, nextHeading } from './invoice';
import { type Choice, choose, lockOf } from './open';

/** Ships the goods and invoices them. Undefined if no line is named and all that is open is waited for. */
export async function fulfil(
  session: Session,
  order: Order,
  request: { readonly lines?: readonly LinePartInput[]; readonly appliesAt?: Instant },
): Promise<Result<Issued | undefined>> {
  const heading = await nextHeading(session, order, request.appliesAt);
  if (!heading.ok) return heading;
  const choices = await choose(session, order, request.lines);
  if (!choices.ok) return choices;
  const lines: InvoiceLine[] = [];
  for (const choice of choices.value) {
    const shipped = atLine(choice.line.id, await ship(session, order, choice, heading.value));
    if (!shipped.ok) return shipped;
    if (shipped.value) lines.push(shipped.value);
  }
  return lines.length === 0
    ? ok(undefined)
    : issue(session, order, 'InvoiceIssued', heading.value, invoiceFigures(order, lines));
}

async function ship(
  session: Session,
  { terms }: Order,
  { line, part, wanted }: Choice<LinePartInput>,
  { appliesAt, metadata }: Heading,
): Promise<Result<InvoiceLine | undefined>> {
  const lock = line.open.quantity === '0' ? undefined : lockOf(line);
  const ready = lock ? (await lockAmounts(session, lock)).map(({ held }) => held) : ok(line.open.quantity);
  if (!ready.ok) return ready;
  if (!part && ready.value === '0') return ok(undefined);
  const checked = checkQuantity(line, wanted, ready.value, 'ready to be fulfilled');
  if (!checked.ok) return checked;
  const portion = { id: line.id, ...drawn(line.open, checked.value, terms) };
  if (!lock) return ok(portion);
  const quantity = line.isBooking ? undefined : new Quantity(new Decimal(checked.value), null);
  const shipped = await fulfilLock(session, { ...lock, quantity, appliesAt, metadata });
  return shipped.map(({ cost }) => ({ ...portion, cost: cost ?? undefined }));
}
