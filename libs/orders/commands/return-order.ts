import { Tab } from '@daybook/accounting';
import { defineCommand, is, OptionalField, type Session } from '@daybook/contract';
import { releaseLock, returnGoods } from '@daybook/inventory';
import {
  Decimal,
  type FieldError,
  formatDecimal,
  type Instant,
  Money,
  type MoneyJson,
  notFound,
  ok,
  Quantity,
  quoted,
  refuse,
  type Result,
  sumOf,
} from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { atLine, checkQuantity, nothingTo } from '../domain/choosing';
import { canComeBack } from '../domain/deliveries';
import type { InvoiceLine } from '../domain/events';
import { creditNoteFigures } from '../domain/invoice';
import { type Line, Order } from '../domain/order';
import { drawn } from '../domain/portion';
import { faults, MAX_LINES, repeatsIn } from '../fields/checks';
import { LinePartInput, ORDER_SCOPES, OrderBody } from '../fields/parts';
import { type Heading, issue, nextHeading } from '../steps/invoice';
import { type Choice, choose, loadOrder, lockOf } from '../steps/open';
import { invoiceView, type InvoiceView, invoiceViewSchema } from '../views/invoice';

export class ReturnedPartInput extends LinePartInput {
  @OptionalField(is.id, 'The instance that was shipped. A line may be listed once for each.')
  readonly instanceId?: string;
}

export class ReturnOrderBody extends OrderBody {
  @OptionalField(
    is.listOf(is.object(ReturnedPartInput), { min: 1, max: MAX_LINES }),
    'All that is out by default.',
  )
  readonly lines?: readonly ReturnedPartInput[];

  @OptionalField(is.boolean, 'True by default. False refunds the money, and leaves stock and cost alone.')
  readonly restock?: boolean;

  @OptionalField(is.id, 'Where the goods go. By default, where they left.')
  readonly location?: string;

  @OptionalField(is.instant, 'The date of the credit note and its postings. Now by default.')
  readonly appliesAt?: Instant;

  static check({ lines = [] }: ReturnOrderBody): FieldError[] {
    const withoutInstance = new Set(
      lines.flatMap(({ id, instanceId }) => (instanceId === undefined ? id : [])),
    );
    const names = lines.map(({ id, instanceId = '' }) =>
      withoutInstance.has(id) ? id : `${id}: ${instanceId}`,
    );
    return faults(['lines', repeatsIn(names)]);
  }
}

export class ReturnOrder extends defineCommand({
  name: 'ReturnOrder',
  summary: 'Take goods back, and undo their share of the money, tax and cost under a credit note',
  route: 'POST /orders/{orderId}/return',
  creates: true,
  scopes: ORDER_SCOPES,
  body: ReturnOrderBody,
  needs: ({ orderId }) => [
    [Order, orderId],
    [Tab, orderId],
  ],
  result: invoiceViewSchema,
}) {}

interface Returned {
  readonly line: Line;
  readonly quantity: string;
  readonly cost: MoneyJson | undefined;
}

@CommandHandler(ReturnOrder)
export class ReturnOrderHandler implements ICommandHandler<ReturnOrder> {
  async execute({ body, session }: ReturnOrder): Promise<Result<InvoiceView>> {
    const order = await loadOrder(session, body.orderId);
    if (!order.ok) return order;
    const heading = await nextHeading(session, order.value, body.appliesAt);
    if (!heading.ok) return heading;
    const choices = await choose(session, order.value, body.lines);
    if (!choices.ok) return choices;

    const byLine = new Map<string, Returned>();
    for (const choice of choices.value.filter(({ line, part }) => part ?? line.out.quantity !== '0')) {
      const { id } = choice.line;
      const returned = atLine(id, await takeBack(session, choice, body, heading.value));
      if (!returned.ok) return returned;
      byLine.set(id, together(returned.value, byLine.get(id)));
    }
    if (byLine.size === 0) return nothingTo('return', order.value);
    const lines = [...byLine.values()].map(({ line, quantity, cost }): InvoiceLine => ({
      id: line.id,
      ...drawn(line.out, quantity, order.value.terms),
      cost,
    }));
    const issued = await issue(
      session,
      order.value,
      'CreditNoteIssued',
      heading.value,
      creditNoteFigures(order.value, lines),
    );
    return issued.map(({ event }) => invoiceView(event));
  }
}

async function takeBack(
  session: Session,
  { line, part, wanted }: Choice<ReturnedPartInput>,
  { restock, location }: ReturnOrderBody,
  { appliesAt, metadata }: Heading,
): Promise<Result<Returned>> {
  const checked = checkQuantity(line, wanted, line.out.quantity, 'that can be returned');
  if (!checked.ok) return checked;
  const [lock, instanceId] = [lockOf(line), part?.instanceId];
  const isNamed = instanceId !== undefined;
  if (!lock || line.isBooking) {
    if (isNamed) return notFound(`instance that the line ${quoted(line.id)} shipped with the id`, instanceId);
    if (!canComeBack(line.deliveries, appliesAt, checked.value))
      return refuse(
        'INVALID_MOVEMENT',
        `The line ${quoted(line.id)} cannot come back at ${appliesAt}, before it was invoiced.`,
      );
    const freed: Result<unknown> = lock ? await releaseLock(session, lock) : ok();
    return freed.map(() => ({ line, quantity: checked.value, cost: undefined }));
  }
  const quantity =
    isNamed && wanted === undefined ? undefined : new Quantity(new Decimal(checked.value), null);
  const goods = await returnGoods(session, {
    ...lock,
    quantity,
    instanceId,
    restock,
    location,
    appliesAt,
    metadata,
  });
  return goods.map((back) => ({ line, quantity: back.quantity, cost: back.cost ?? undefined }));
}

function together(one: Returned, other: Returned | undefined): Returned {
  if (!other) return one;
  const cost =
    one.cost && other.cost
      ? Money.fromJSON(one.cost).plus(Money.fromJSON(other.cost)).toJSON()
      : (one.cost ?? other.cost);
  return { ...one, quantity: formatDecimal(sumOf([one.quantity, other.quantity])), cost };
}
