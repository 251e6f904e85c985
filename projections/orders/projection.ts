import {
  deadlineOf,
  ExpireOrder,
  type InvoiceEvent,
  invoiceTypeOf,
  orderAfter,
  type OrderEvent,
  type OrdersEvent,
  ordersEvents,
  statusOf,
  type TaxVersionDefined,
} from '@daybook/orders';
import type { Documents } from '../runner/documents';
import type { Projection, Recorded } from '../runner/projection';
import {
  invoices,
  invoiceTaxes,
  orderDeadlines,
  orderMetadata,
  orders,
  taxDays,
  taxes,
  taxVersions,
} from './collections';
import { added, keyOf, midnightOf, taxRowsOf } from './tax-sums';

export const ordersProjection: Projection<OrdersEvent> = {
  name: 'orders',
  version: 3,
  events: ordersEvents,
  collections: [
    orders,
    orderMetadata.collection,
    orderDeadlines,
    invoices,
    invoiceTaxes.collection,
    taxes,
    taxVersions,
    taxDays,
  ],
  deadlines: { collection: orderDeadlines, command: ExpireOrder, settleBeforeQueries: true },

  async project(events, documents) {
    const placed = new Set(events.flatMap(({ type, data }) => (type === 'OrderPlaced' ? data.orderId : [])));
    const older = events.flatMap(({ data }) =>
      'orderId' in data && !placed.has(data.orderId) ? data.orderId : [],
    );
    await documents.preload(orders, older);
    for (const event of events) {
      if (event.type === 'TaxVersionDefined') addTaxVersion(event, documents);
      else await changeOrder(event, documents);
      if (event.type === 'InvoiceIssued' || event.type === 'CreditNoteIssued')
        await addInvoice(event, documents);
    }
  },
};

function addTaxVersion(
  { data, position, recordedAt }: Recorded<TaxVersionDefined>,
  documents: Documents,
): void {
  const { name, version, rate, accountId, validity } = data;
  if (version === 1) documents.put(taxes, { id: name, position });
  const view = { version, definedAt: recordedAt, rate, accountId, validity };
  documents.put(taxVersions, { id: `${name}:${version}`, position, name, view });
}

async function changeOrder(event: Recorded<OrderEvent>, documents: Documents): Promise<void> {
  const { orderId } = event.data;
  const before = event.type === 'OrderPlaced' ? undefined : await documents.require(orders, orderId);
  const order = orderAfter(before?.order ?? null, event, event.recordedAt);
  const { position } = before ?? event;
  const { customerAccountId, metadata, expiresAt } = order.terms;
  const dueAt = deadlineOf(order) ?? undefined;
  documents.put(orders, { id: orderId, position, status: statusOf(order), customerAccountId, dueAt, order });
  if (!before) orderMetadata.set(documents, position, metadata);

  if (dueAt) documents.put(orderDeadlines, { id: orderId, dueAt, body: { orderId } });
  else if (expiresAt !== null) documents.delete(orderDeadlines, orderId);
}

async function addInvoice(event: Recorded<InvoiceEvent>, documents: Documents): Promise<void> {
  const { number, currency, appliesAt } = event.data;
  const invoice = { ...event.data, id: String(number), position: event.position, type: invoiceTypeOf(event) };
  documents.put(invoices, invoice);
  const rates = Object.fromEntries(invoice.taxes.map(({ name, rate }) => [name, rate]));
  invoiceTaxes.set(documents, invoice.position, rates);
  const day = midnightOf(appliesAt);
  for (const row of taxRowsOf(invoice)) {
    const id = `${currency} ${day} ${keyOf(row)}`;
    documents.put(taxDays, { id, currency, day, ...added(row, await documents.get(taxDays, id)) });
  }
}
