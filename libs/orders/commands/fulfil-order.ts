import { defineCommand, is, OptionalField } from '@daybook/contract';
import { type Instant, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { nothingTo } from '../domain/choosing';
import { Order } from '../domain/order';
import { ORDER_SCOPES, OrderPartsBody } from '../fields/parts';
import { fulfil } from '../steps/fulfil';
import { loadOpenOrder } from '../steps/open';
import { invoiceView, type InvoiceView, invoiceViewSchema } from '../views/invoice';

export class FulfilOrderBody extends OrderPartsBody {
  @OptionalField(is.instant, 'The date of the invoice and its postings. Now by default.')
  readonly appliesAt?: Instant;
}

export class FulfilOrder extends defineCommand({
  name: 'FulfilOrder',
  summary: 'Ship the goods, and post the money, tax and cost under an invoice',
  route: 'POST /orders/{orderId}/fulfil',
  creates: true,
  scopes: ORDER_SCOPES,
  body: FulfilOrderBody,
  needs: ({ orderId }) => [[Order, orderId]],
  result: invoiceViewSchema,
}) {}

@CommandHandler(FulfilOrder)
export class FulfilOrderHandler implements ICommandHandler<FulfilOrder> {
  async execute({ body, session }: FulfilOrder): Promise<Result<InvoiceView>> {
    const order = await loadOpenOrder(session, body.orderId);
    if (!order.ok) return order;
    return (await fulfil(session, order.value, body)).flatMap((issued) =>
      issued ? ok(invoiceView(issued.event)) : nothingTo('fulfil yet', order.value),
    );
  }
}
