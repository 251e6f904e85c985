import type { ReactNode } from 'react';
import { useAccountNames } from '../api/names';
import { useQuery } from '../api/use-load';
import type { OrderView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { decimalText, isZero, moneyText, pairsText } from '../ui/format';
import { Badge, Card, HistoryLink, PageHeader, type Tone, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Column, Table, Titled } from '../ui/table';
import { instantText } from '../ui/time';
import { Invoices } from './invoices';
import { inUnitOf, type OrderLine, useLineNames } from './lines';
import { OrderActions } from './order-forms';
import { customerOf, OrderStatus } from './orders-page';

const PROGRESS = [
  ['open', 'open', 'info'],
  ['waitingFor', 'waiting', 'warn'],
  ['fulfilled', 'fulfilled', 'good'],
  ['returned', 'returned', 'bad'],
  ['cancelled', 'cancelled', 'plain'],
] as const satisfies readonly (readonly [keyof OrderLine, string, Tone])[];

export function OrderPage({ id: orderId }: { id: string }): ReactNode {
  const load = useQuery('getOrder', { orderId });
  const { data } = load;
  const nameOf = useAccountNames(data && [data.customerAccountId]);
  return (
    <>
      <PageHeader
        title={orderId}
        parent={{ title: 'Orders', href: links.orders() }}
        actions={
          data && (
            <>
              <HistoryLink stream={`order-${orderId}`} />
              <OrderActions order={data} />
            </>
          )
        }
      >
        {data && (
          <>
            <OrderStatus of={data} /> {customerOf(data, nameOf)}
          </>
        )}
      </PageHeader>
      <Loaded from={load}>
        {(order) => (
          <div className="stack">
            <Figures order={order} />
            <div className="split">
              <Lines order={order} />
              <Card title="Details">
                <Values
                  look="facts"
                  of={{
                    Placed: instantText(order.createdAt),
                    'Runs out':
                      order.status === 'OPEN' && order.expiresAt ? instantText(order.expiresAt) : null,
                    Account: (
                      <a href={links.account(order.customerAccountId)}>{nameOf(order.customerAccountId)}</a>
                    ),
                    Discounts:
                      order.discounts
                        .map(({ name, amount }) => `${name}: ${moneyText(amount)}`)
                        .join(' · ') || null,
                    Taxes:
                      order.taxes.map(({ name, rate }) => `${name} ${decimalText(rate)}%`).join(' · ') ||
                      null,
                    Rounding: isZero(order.rounding.amount) ? null : moneyText(order.rounding),
                    Metadata: pairsText(order.metadata) || null,
                  }}
                />
              </Card>
              <Card title="Invoices">
                <Invoices filter={{ orderId }} />
              </Card>
            </div>
          </div>
        )}
      </Loaded>
    </>
  );
}

function Figures({ order: { id, currency, total, net, tax, invoices } }: { order: OrderView }): ReactNode {
  const margin = useQuery('getIncomeStatement', { currency, metadata: { orderId: id } }).data?.profit;
  return (
    <Values
      look="figures"
      of={{
        Total: <Amount of={total} />,
        Net: <Amount of={net} />,
        Tax: <Amount of={tax} />,
        'Margin on what is invoiced': invoices.length > 0 ? margin && <Amount of={margin} /> : null,
      }}
    />
  );
}

function Lines({ order }: { order: OrderView }): ReactNode {
  const nameOf = useLineNames(order);
  const columns: Column<OrderLine>[] = [
    {
      title: 'Item',
      cell: (line) => (
        <>
          <Titled
            title={nameOf(line)}
            href={line.productId === null ? undefined : links.product(line.productId)}
          />
          <span className="progress">
            {PROGRESS.map(
              ([part, text, tone]) =>
                !isZero(line[part]) && (
                  <Badge key={part} tone={tone}>
                    {decimalText(line[part])} {text}
                  </Badge>
                ),
            )}
          </span>
        </>
      ),
    },
    { title: 'Quantity', numeric: true, cell: (line) => inUnitOf(line, line.quantity) },
    { title: 'Net', numeric: true, only: 'wide', cell: ({ net }) => <Amount of={net} /> },
    {
      title: 'Total',
      numeric: true,
      cell: ({ total }) => (
        <strong>
          <Amount of={total} />
        </strong>
      ),
    },
  ];
  return (
    <Card title="Lines">
      <Table label="Lines" columns={columns} rows={order.lines} />
    </Card>
  );
}
