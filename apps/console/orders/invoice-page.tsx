import type { ReactNode } from 'react';
import { useLoad } from '../api/use-load';
import type { AccountView, InvoiceView, MoneyJson, OrderView } from '../api/views';
import { openDialog } from '../forms/dialog';
import { links } from '../shell/route';
import { Exact, placesOf } from '../ui/exact';
import { decimalText, isZero, moneyText } from '../ui/format';
import { Icon } from '../ui/icon';
import { PageHeader } from '../ui/layout';
import { Loaded } from '../ui/states';
import { useStore } from '../ui/store';
import { type Column, Table, Titled } from '../ui/table';
import { dateText } from '../ui/time';
import { invoiceTitle } from './invoices';
import { letterhead, LetterheadDialog } from './letterhead';
import { inUnitOf, type OrderLine, useLineNames } from './lines';
import { customerOf } from './orders-page';

interface Paper {
  readonly invoice: InvoiceView;
  readonly order: OrderView;
  readonly account: AccountView;
}

type Line = InvoiceView['lines'][number] & { readonly ordered: OrderLine };

const EXTRA_PLACES = 2;

export function InvoicePage({ id }: { id: string }): ReactNode {
  const load = useLoad(id, async (ask): Promise<Paper> => {
    const invoice = await ask('getInvoice', { number: Number(id) });
    const { orderId, customerAccountId: accountId } = invoice;
    const [order, account] = await Promise.all([
      ask('getOrder', { orderId }),
      ask('getAccount', { accountId }),
    ]);
    return { invoice, order, account };
  });
  const invoice = load.data?.invoice;
  return (
    <>
      <PageHeader
        title={invoice ? invoiceTitle(invoice) : 'Invoice'}
        parent={
          invoice
            ? { title: invoice.orderId, href: links.order(invoice.orderId) }
            : { title: 'Invoices', href: links.invoices() }
        }
        actions={
          invoice && (
            <>
              {invoice.transactionId && (
                <a className="button" href={links.transaction(invoice.transactionId)}>
                  Posting
                </a>
              )}
              <button className="button" onClick={() => openDialog(<LetterheadDialog />)}>
                Letterhead
              </button>
              <button className="button primary" onClick={() => print()}>
                <Icon name="print" />
                Print
              </button>
            </>
          )
        }
      />
      <Loaded from={load}>{(paper) => <Sheet {...paper} />}</Loaded>
    </>
  );
}

function Sheet({ invoice, order, account }: Paper): ReactNode {
  const { sender, footer } = useStore(letterhead);
  const nameOf = useLineNames(order);
  const { address, taxId } = { ...account.metadata, ...order.metadata };
  const lines = invoice.lines.flatMap((line) =>
    order.lines.filter(({ id }) => id === line.id).map((ordered) => ({ ...line, ordered })),
  );
  const columns: Column<Line>[] = [
    {
      title: 'Item',
      cell: ({ ordered }) => (
        <Titled title={nameOf(ordered)} note={!isZero(ordered.discount.amount) && 'After discount'} />
      ),
    },
    { title: 'Quantity', numeric: true, cell: ({ ordered, quantity }) => inUnitOf(ordered, quantity) },
    {
      title: 'Unit price',
      numeric: true,
      only: 'wide',
      cell: ({ net, quantity }) => unitPriceText(net, quantity),
    },
    { title: 'Net', numeric: true, cell: ({ net }) => decimalText(net.amount) },
    { title: 'Tax', numeric: true, only: 'wide', cell: ({ tax }) => decimalText(tax.amount) },
    { title: 'Total', numeric: true, only: 'wide', cell: ({ total }) => decimalText(total.amount) },
  ];
  const sums: (readonly [string, MoneyJson])[] = [
    ['Net', invoice.net],
    ...invoice.taxes.map(
      ({ name, rate, base, amount }) =>
        [`${name} ${decimalText(rate)}% of ${decimalText(base.amount)}`, amount] as const,
    ),
    ...(isZero(invoice.rounding.amount) ? [] : [['Rounding', invoice.rounding] as const]),
    [invoice.type === 'INVOICE' ? 'Total' : 'Total credited', invoice.total],
  ];
  return (
    <article className="card sheet" aria-label={invoiceTitle(invoice)}>
      <header>
        <h2>{invoiceTitle(invoice)}</h2>
        <address>{sender}</address>
      </header>
      <dl className="parties">
        <div>
          <dt>To</dt>
          <dd>
            <address>
              {[
                customerOf(order, () => account.name),
                address,
                typeof taxId === 'string' && `Tax ID ${taxId}`,
              ]
                .filter((line) => typeof line === 'string')
                .join('\n')}
            </address>
          </dd>
        </div>
        <div>
          <dt>Date</dt>
          <dd>{dateText(invoice.appliesAt)}</dd>
        </div>
        <div>
          <dt>Order</dt>
          <dd>{order.id}</dd>
        </div>
      </dl>
      <Table label="Lines" columns={columns} rows={lines} />
      <dl className="sums">
        {sums.map(([title, amount], index) => (
          <div key={index}>
            <dt>{title}</dt>
            <dd>{moneyText(amount)}</dd>
          </div>
        ))}
      </dl>
      {footer && <footer>{footer}</footer>}
    </article>
  );
}

/** The net of one. An invoice records only the line's, so a quotient that does not end is marked. */
function unitPriceText({ amount }: MoneyJson, quantity: string): string {
  const exact = Exact.div(amount, quantity);
  const shown = exact.toDecimalPlaces(placesOf(amount) + EXTRA_PLACES);
  return (
    (shown.eq(exact) ? '' : '≈ ') +
    decimalText(shown.toFixed(Math.max(placesOf(amount), shown.decimalPlaces())))
  );
}
