import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { AccountView } from '../api/views';
import { links, useChoice } from '../shell/route';
import { Amount, Balance } from '../ui/amounts';
import { Select } from '../ui/controls';
import { Badge, Card, PageHeader } from '../ui/layout';
import { Empty, NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { PostAction } from './post-form';

export const TYPES: Record<AccountView['type'] | '', string> = {
  '': 'All types',
  ASSET: 'Asset',
  LIABILITY: 'Liability',
  EQUITY: 'Equity',
  REVENUE: 'Revenue',
  EXPENSE: 'Expense',
  OFF_BALANCE: 'Off balance',
};

const COLUMNS: Column<AccountView>[] = [
  { title: 'Account', cell: ({ id, name }) => <Titled title={name} href={links.account(id)} note={id} /> },
  { title: 'Type', only: 'wide', cell: ({ type }) => <Badge>{TYPES[type]}</Badge> },
  { title: 'Debits', numeric: true, only: 'wide', cell: ({ debits }) => <Amount of={debits} /> },
  { title: 'Credits', numeric: true, only: 'wide', cell: ({ credits }) => <Amount of={credits} /> },
  {
    title: 'Balance',
    numeric: true,
    cell: ({ balance }) => (
      <strong>
        <Balance of={balance} />
      </strong>
    ),
  },
];

export function AccountsPage(): ReactNode {
  const [type, setType] = useChoice('type', TYPES, '');
  const accounts = useList('listAccounts', { type: type || undefined });
  return (
    <>
      <PageHeader
        title="Accounts"
        actions={
          <>
            <Select label="Type" value={type} options={TYPES} onChange={setType} />
            <PostAction />
          </>
        }
      >
        What has been posted to each account, and where it stands.
      </PageHeader>
      <Card>
        <PagedTable
          label="Accounts"
          columns={COLUMNS}
          pages={accounts}
          empty={
            type ? (
              <Empty title="No accounts of this type" />
            ) : (
              <NoneYet things="accounts" route="/accounts" />
            )
          }
        />
      </Card>
    </>
  );
}
