import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { TransactionView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { sumOf } from '../ui/exact';
import { captionOf, enumText } from '../ui/format';
import { Badge, Card, PageHeader } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, instantText } from '../ui/time';
import { PostAction } from './post-form';

const COLUMNS: Column<TransactionView>[] = [
  {
    title: 'Date',
    only: 'wide',
    cell: ({ appliesAt }) => <time dateTime={appliesAt}>{instantText(appliesAt)}</time>,
  },
  {
    title: 'Transaction',
    cell: ({ id, metadata, entries }) => (
      <Titled
        title={captionOf(id, metadata)}
        href={links.transaction(id)}
        note={[...new Set(entries.map(({ accountId }) => accountId))].join(' · ')}
      />
    ),
  },
  { title: 'Type', only: 'wide', cell: ({ type }) => <Badge>{enumText(type)}</Badge> },
  { title: 'Amount', numeric: true, cell: (transaction) => <Credits of={transaction} /> },
];

export function TransactionsPage(): ReactNode {
  const days = useDays();
  const transactions = useList('listTransactions', { ...boundsOf(days), newestFirst: true });
  return (
    <>
      <PageHeader
        title="Accounts"
        actions={
          <>
            <DaysFields days={days} />
            <PostAction />
          </>
        }
      >
        Every posting, the latest first.
      </PageHeader>
      <Card>
        <PagedTable
          label="Transactions"
          columns={COLUMNS}
          pages={transactions}
          empty={<Empty title="No transactions" />}
        />
      </Card>
    </>
  );
}

/** The size of a transaction, in each of its currencies. */
export function Credits({ of: { entries } }: { of: TransactionView }): ReactNode {
  const credits = entries.filter(({ type }) => type === 'CREDIT').map(({ amount }) => amount);
  return [...new Set(credits.map(({ currency }) => currency))].map((currency) => (
    <div key={currency}>
      <Amount
        of={{
          currency,
          amount: sumOf(credits.flatMap((money) => (money.currency === currency ? money.amount : []))),
        }}
      />
    </div>
  ));
}
