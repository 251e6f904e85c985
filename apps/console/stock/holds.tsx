import { type ReactNode, useState } from 'react';
import { useList } from '../api/use-pages';
import type { LockView } from '../api/views';
import { Segments } from '../ui/controls';
import { countText, enumText, quantityText } from '../ui/format';
import { Badge, Card, type Tone } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { instantText, periodText } from '../ui/time';

const STATUSES = {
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
  { title: 'Owner', cell: (lock) => <Titled title={lock.owner} note={holdingText(lock)} /> },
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

export function Holds({ productId }: { productId: string }): ReactNode {
  const [status, setStatus] = useState<LockView['status']>('ACTIVE');
  const locks = useList<LockView>('/locks', { productId, status, newestFirst: true, limit: 10 });
  return (
    <Card
      title="Holds"
      actions={<Segments label="Status" value={status} options={STATUSES} onChange={setStatus} />}
    >
      <PagedTable
        label="Holds"
        columns={COLUMNS}
        pages={locks}
        empty={<Empty title={`No ${status.toLowerCase()} holds`} />}
      />
    </Card>
  );
}

function holdingText({ blockades }: LockView): string {
  const shown = blockades.slice(0, SHOWN_BLOCKADES).map(({ instanceId, quantity, slot }) => {
    const what = quantity.amount === '1' ? instanceId : `${quantityText(quantity)} of ${instanceId}`;
    return slot ? `${what}, ${periodText(slot)}` : what;
  });
  const rest = blockades.length - shown.length;
  return shown.join(' · ') + (rest > 0 ? ` and ${countText(rest)} more` : '');
}
