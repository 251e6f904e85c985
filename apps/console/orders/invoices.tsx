import type { InputOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { InvoiceView, MoneyJson } from '../api/views';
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
export function figure(
  title: string,
  of: (invoice: InvoiceView) => MoneyJson | undefined,
  only?: 'wide',
): Column<InvoiceView> {
  const cell = (invoice: InvoiceView): ReactNode => {
    const money = of(invoice);
    return (
      money && (
        <Amount of={invoice.type === 'INVOICE' ? money : { ...money, amount: negated(money.amount) }} />
      )
    );
  };
  return { title, numeric: true, only, cell };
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
const FIGURES = [
  figure('Net', ({ net }) => net, 'wide'),
  figure('Tax', ({ tax }) => tax, 'wide'),
  figure('Total', ({ total }) => total),
];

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

export function Invoices({
  filter,
  figures = FIGURES,
}: {
  filter: InputOf<'ListInvoices'>;
  figures?: readonly Column<InvoiceView>[];
}): ReactNode {
  const invoices = useList('listInvoices', { ...filter, newestFirst: true });
  const columns = [DOCUMENT, ...(filter.orderId ? [] : [ORDER]), ...figures];
  return (
    <PagedTable label="Invoices" columns={columns} pages={invoices} empty={<Empty title="No invoices" />} />
  );
}
