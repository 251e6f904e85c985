import type { ReactNode } from 'react';
import { useAccountNames } from '../api/names';
import { useList } from '../api/use-pages';
import type { FundsHoldView } from '../api/views';
import { links, useChoice } from '../shell/route';
import { Amount } from '../ui/amounts';
import { Segments } from '../ui/controls';
import { captionOf, pairsText } from '../ui/format';
import { Card, PageHeader } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { instantText } from '../ui/time';

const STATUSES: Record<FundsHoldView['status'], string> = {
  ACTIVE: 'Active',
  CAPTURED: 'Captured',
  RELEASED: 'Released',
  EXPIRED: 'Expired',
};

export function HoldsPage(): ReactNode {
  return (
    <>
      <PageHeader title="Accounts">Money that is set aside for a debit to come.</PageHeader>
      <Holds />
    </>
  );
}

export function Holds({ accountId }: { accountId?: string }): ReactNode {
  const [status, setStatus] = useChoice('status', STATUSES, 'ACTIVE');
  const holds = useList('listHolds', {
    accountId,
    status,
    newestFirst: true,
    ...(accountId && { limit: 10 }),
  });
  const nameOf = useAccountNames(holds.data?.items.map((hold) => hold.accountId));
  const columns: Column<FundsHoldView>[] = [
    {
      title: 'Hold',
      cell: ({ id, metadata, accountId: heldOn }) => (
        <Titled
          title={captionOf(id, metadata)}
          href={typeof metadata.orderId === 'string' ? links.order(metadata.orderId) : undefined}
          note={
            <>
              <span className="narrow-only">{nameOf(heldOn)}</span>
              <span className="wide-only">{pairsText(metadata)}</span>
            </>
          }
        />
      ),
    },
    {
      title: 'Account',
      only: 'wide',
      cell: (hold) => <Titled title={nameOf(hold.accountId)} href={links.account(hold.accountId)} />,
    },
    {
      title: 'Until',
      only: 'wide',
      cell: ({ expiresAt }) => <time>{expiresAt ? instantText(expiresAt) : 'No limit'}</time>,
    },
    {
      title: 'Held at first',
      numeric: true,
      only: status === 'ACTIVE' ? 'wide' : undefined,
      cell: ({ amount }) => <Amount of={amount} />,
    },
    { title: 'Captured', numeric: true, only: 'wide', cell: ({ captured }) => <Amount of={captured} /> },
    {
      title: 'Remaining',
      numeric: true,
      only: status === 'ACTIVE' ? undefined : 'wide',
      cell: ({ remaining }) => (
        <strong>
          <Amount of={remaining} />
        </strong>
      ),
    },
  ];
  return (
    <Card
      title="Holds"
      actions={<Segments label="Status" value={status} options={STATUSES} onChange={setStatus} />}
    >
      <PagedTable
        label="Holds"
        columns={columns}
        pages={holds}
        empty={<Empty title={`No ${status.toLowerCase()} holds`} />}
      />
    </Card>
  );
}
