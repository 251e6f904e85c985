import type { ReactNode } from 'react';
import { useAccountNames } from '../api/names';
import { useList } from '../api/use-pages';
import type { OrderView } from '../api/views';
import { links, useChoice } from '../shell/route';
import { Amount } from '../ui/amounts';
import { Select } from '../ui/controls';
import { idText, isZero } from '../ui/format';
import { Badge, Card, PageHeader, type Tone } from '../ui/layout';
import { Empty, NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { instantText } from '../ui/time';

const STATUSES: Record<OrderView['status'] | '', string> = {
  '': 'All orders',
  OPEN: 'Open',
  FULFILLED: 'Fulfilled',
  CANCELLED: 'Cancelled',
  EXPIRED: 'Expired',
};
const TONES: Record<OrderView['status'], Tone> = {
  OPEN: 'info',
  FULFILLED: 'good',
  CANCELLED: 'plain',
  EXPIRED: 'plain',
};

export function OrderStatus({ of: { status, lines } }: { of: OrderView }): ReactNode {
  const isWaiting = status === 'OPEN' && lines.some(({ waitingFor }) => !isZero(waitingFor));
  return isWaiting ? (
    <Badge tone="warn">Waiting</Badge>
  ) : (
    <Badge tone={TONES[status]}>{STATUSES[status]}</Badge>
  );
}

/** Where many customers share an account, the order's metadata names its own. */
export function customerOf(
  { metadata: { customer }, customerAccountId }: OrderView,
  accountName: (id: string) => string,
): string {
  return typeof customer === 'string' ? customer : accountName(customerAccountId);
}

export function OrdersPage(): ReactNode {
  const [status, setStatus] = useChoice('status', STATUSES, '');
  const orders = useList('listOrders', { status: status || undefined, newestFirst: true });
  const nameOf = useAccountNames(orders.data?.items.map(({ customerAccountId }) => customerAccountId));
  const columns: Column<OrderView>[] = [
    {
      title: 'Order',
      cell: (order) => (
        <Titled title={idText(order.id)} href={links.order(order.id)} note={customerOf(order, nameOf)} />
      ),
    },
    {
      title: 'Placed',
      only: 'wide',
      cell: ({ createdAt }) => <time dateTime={createdAt}>{instantText(createdAt)}</time>,
    },
    { title: 'Status', cell: (order) => <OrderStatus of={order} /> },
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
    <>
      <PageHeader
        title="Orders"
        actions={<Select label="Status" value={status} options={STATUSES} onChange={setStatus} />}
      >
        What customers have ordered, the latest first.
      </PageHeader>
      <Card>
        <PagedTable
          label="Orders"
          columns={columns}
          pages={orders}
          empty={
            status ? (
              <Empty title={`No ${status.toLowerCase()} orders`} />
            ) : (
              <NoneYet things="orders" route="/orders" />
            )
          }
        />
      </Card>
    </>
  );
}
