import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import { GetInvoice, invoiceView, type InvoiceView, ListInvoices } from '@daybook/orders';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type InvoiceDocument, invoices, invoiceTaxes } from '../collections';
import { ordersProjection } from '../projection';

@QueryHandler(GetInvoice)
export class GetInvoiceHandler implements IQueryHandler<GetInvoice> {
  constructor(private readonly views: Views) {}

  async execute({ params, consistency }: GetInvoice): Promise<Result<InvoiceView>> {
    const id = String(params.number);
    const found = await this.views.read(ordersProjection, consistency, (reader) => reader.get(invoices, id));
    return found ? ok(viewOf(found)) : notFound('invoice', id);
  }
}

@QueryHandler(ListInvoices)
export class ListInvoicesHandler implements IQueryHandler<ListInvoices> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListInvoices): Promise<Result<Page<InvoiceView>>> {
    const { orderId, customerAccountId, type, currency, taxes, newestFirst: descending } = params;
    const where = matching({ orderId, customerAccountId, type, currency }, ...during('appliesAt', params));
    const having = invoiceTaxes.having(taxes);
    return this.views.read(ordersProjection, consistency, (reader) =>
      findPage(reader, invoices, { where, having, orderBy: ['position'], descending }, params, viewOf),
    );
  }
}

function viewOf(data: InvoiceDocument): InvoiceView {
  return invoiceView({ type: data.type === 'INVOICE' ? 'InvoiceIssued' : 'CreditNoteIssued', data });
}
