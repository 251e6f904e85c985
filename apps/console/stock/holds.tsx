import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { LockView } from '../api/views';
import { links, useChoice } from '../shell/route';
import { Select } from '../ui/controls';
import { countText, enumText, idText, isZero, quantityText } from '../ui/format';
import { Badge, Card, PageHeader, type Tone } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { instantText, periodText } from '../ui/time';

const STATUSES: Record<LockView['status'], string> = {
  ACTIVE: 'Active',
  WAITING: 'Waiting',
  FULFILLED: 'Fulfilled',
  RELEASED: 'Released',
  EXPIRED: 'Expired',
};
const SHOWN_BLOCKADES = 3;

const TONES: Record<LockView['reason'], Tone> = {
  RESERVATION: 'warn',
  ALLOCATION: 'warn',
  QUALITY_CHECK: 'info',
  MAINTENANCE: 'info',
  DAMAGE: 'bad',
};

const COLUMNS: Column<LockView>[] = [
  { title: 'Owner', cell: (lock) => <Titled title={idText(lock.owner)} note={holdingText(lock)} /> },
  { title: 'Reason', cell: ({ reason }) => <Badge tone={TONES[reason]}>{enumText(reason)}</Badge> },
  {
    title: 'Since',
    only: 'wide',
    cell: ({ validity }) => validity.from && <time>{instantText(validity.from)}</time>,
  },
  {
    title: 'Until',
    only: 'wide',
    cell: ({ validity }) => <time>{validity.to ? instantText(validity.to) : 'No limit'}</time>,
  },
];

const PRODUCT: Column<LockView> = {
  title: 'Product',
  cell: ({ productId }) => <Titled title={productId} href={links.product(productId)} />,
};

export function LocksPage(): ReactNode {
  return (
    <>
      <PageHeader title="Stock">What is set aside and for whom, and who is waiting.</PageHeader>
      <Holds />
    </>
  );
}

export function Holds({ productId }: { productId?: string }): ReactNode {
  const [status, setStatus] = useChoice('status', STATUSES, 'ACTIVE');
  const locks = useList('listLocks', {
    productId,
    status,
    newestFirst: true,
    ...(productId && { limit: 10 }),
  });
  return (
    <Card
      title="Holds"
      actions={<Select label="Status" value={status} options={STATUSES} onChange={setStatus} />}
    >
      <PagedTable
        label="Holds"
        columns={
          productId === undefined
            ? [
                PRODUCT,
                ...COLUMNS.map((column) =>
                  column.title === 'Reason' ? { ...column, only: 'wide' as const } : column,
                ),
              ]
            : COLUMNS
        }
        pages={locks}
        empty={<Empty title={`No ${status.toLowerCase()} holds`} />}
      />
    </Card>
  );
}

function holdingText({ blockades, waitingFor }: LockView): string {
  const shown = blockades.slice(0, SHOWN_BLOCKADES).map(({ instanceId, quantity, slot }) => {
    const what =
      quantity.amount === '1' ? idText(instanceId) : `${quantityText(quantity)} of ${idText(instanceId)}`;
    return slot ? `${what}, ${periodText(slot)}` : what;
  });
  const rest = blockades.length - shown.length;
  const waiting = isZero(waitingFor.amount) ? [] : [`Waits for ${quantityText(waitingFor)}`];
  return [...waiting, ...shown].join(' · ') + (rest > 0 ? ` and ${countText(rest)} more` : '');
}
