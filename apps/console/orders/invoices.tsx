import type { InputOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { InvoiceView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { negated } from '../ui/exact';
import { idText } from '../ui/format';
import { Card, PageHeader } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, dateText } from '../ui/time';

export const invoiceTitle = ({ type, number }: InvoiceView): string =>
  `${type === 'INVOICE' ? 'Invoice' : 'Credit note'} ${number}`;

/** Among invoices, a credit note counts against them. */
function figure(title: string, name: 'net' | 'tax' | 'total'): Column<InvoiceView> {
  return {
    title,
    numeric: true,
    only: name === 'total' ? undefined : 'wide',
    cell: ({ type, [name]: money }) => (
      <Amount of={type === 'INVOICE' ? money : { ...money, amount: negated(money.amount) }} />
    ),
  };
}

const DOCUMENT: Column<InvoiceView> = {
  title: 'Document',
  cell: (invoice) => (
    <Titled
      title={invoiceTitle(invoice)}
      href={links.invoice(invoice.number)}
      note={dateText(invoice.appliesAt)}
    />
  ),
};
const ORDER: Column<InvoiceView> = {
  title: 'Order',
  only: 'wide',
  cell: ({ orderId }) => <Titled title={idText(orderId)} href={links.order(orderId)} />,
};
const FIGURES = [figure('Net', 'net'), figure('Tax', 'tax'), figure('Total', 'total')];

export function InvoicesPage(): ReactNode {
  const days = useDays();
  return (
    <>
      <PageHeader title="Orders" actions={<DaysFields days={days} />}>
        Invoices and credit notes, the latest first.
      </PageHeader>
      <Card>
        <Invoices filter={boundsOf(days)} />
      </Card>
    </>
  );
}

export function Invoices({ filter }: { filter: InputOf<'ListInvoices'> }): ReactNode {
  const invoices = useList('listInvoices', { ...filter, newestFirst: true });
  const columns = [DOCUMENT, ...(filter.orderId ? [] : [ORDER]), ...FIGURES];
  return (
    <PagedTable label="Invoices" columns={columns} pages={invoices} empty={<Empty title="No invoices" />} />
  );
}
