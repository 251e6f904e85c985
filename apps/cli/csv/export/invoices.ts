import { Decimal, Money, type MoneyJson } from '@daybook/kernel';
import type { InvoiceView } from '@daybook/orders';
import type { Api } from '../api';
import { textCell } from '../cells';
import { csvLines, type Table } from './csv';
import type { ExportOptions } from './options';

/** A credit note's amounts are negative, so that each column sums to what was sold. */
function signed({ type, currency }: InvoiceView, ...parts: MoneyJson[]): string {
  const sum = Decimal.sum(...parts.map(({ amount }) => amount));
  return new Money(type === 'CREDIT_NOTE' ? sum.negated() : sum, currency).toJSON().amount;
}

function costOf(invoice: InvoiceView): string | null {
  const costs = invoice.lines.flatMap(({ cost }) => cost ?? []);
  const isSummable = costs.length > 0 && costs.every(({ currency }) => currency === invoice.currency);
  return isSummable ? signed(invoice, ...costs) : null;
}

const INVOICES: Table<InvoiceView> = {
  columns: {
    number: ({ number }) => String(number),
    type: ({ type }) => type,
    appliesAt: ({ appliesAt }) => appliesAt,
    orderId: ({ orderId }) => textCell(orderId),
    customerAccountId: ({ customerAccountId }) => textCell(customerAccountId),
    transactionId: ({ transactionId }) => textCell(transactionId),
    currency: ({ currency }) => currency,
    net: (invoice) => signed(invoice, invoice.net),
    tax: (invoice) => signed(invoice, invoice.tax),
    rounding: (invoice) => signed(invoice, invoice.rounding),
    total: (invoice) => signed(invoice, invoice.total),
    cost: costOf,
    taxes: (invoice) =>
      JSON.stringify(
        invoice.taxes.map(({ name, rate, base, amount }) => ({
          name,
          rate,
          base: signed(invoice, base),
          amount: signed(invoice, amount),
        })),
      ),
  },
  maps: {},
};

export function exportInvoices(api: Api, { order, from, to }: ExportOptions): AsyncGenerator<string> {
  return csvLines(INVOICES, api.all(api.client.listInvoices, { orderId: order, from, to }));
}
