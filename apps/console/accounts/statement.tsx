import type { ReactNode } from 'react';
import type { Ask } from '../api/client';
import { PAGE_SIZE, usePages } from '../api/use-pages';
import type { EntryView, MoneyJson } from '../api/views';
import { links } from '../shell/route';
import { Balance } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { captionOf, pairsText } from '../ui/format';
import { Card } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, dateText } from '../ui/time';
import { sideColumns } from './columns';
import { balancesBack } from './running-balance';

type Line = EntryView & { readonly balance: MoneyJson | undefined };

interface StatementPage {
  readonly items: readonly Line[];
  /** Carries the balance forward to the next page. */
  readonly next: { readonly cursor: string; readonly balance: MoneyJson | undefined } | null;
}

const COLUMNS: Column<Line>[] = [
  {
    title: 'Date',
    only: 'wide',
    cell: ({ appliesAt }) => <time dateTime={appliesAt}>{dateText(appliesAt)}</time>,
  },
  {
    title: 'Transaction',
    cell: ({ transactionId, appliesAt, metadata }) => (
      <Titled
        title={captionOf(transactionId, metadata)}
        href={links.transaction(transactionId)}
        note={
          <>
            <span className="narrow-only">{dateText(appliesAt)}</span>
            <span className="wide-only">{pairsText(metadata)}</span>
          </>
        }
      />
    ),
  },
  ...sideColumns<Line>(({ amount }) => [amount]),
];

const BALANCE: Column<Line> = {
  title: 'Balance',
  numeric: true,
  only: 'wide',
  cell: ({ balance }) => balance && <Balance of={balance} />,
};

export function Statement({ accountId }: { accountId: string }): ReactNode {
  const days = useDays();
  // A period may pass over entries that were posted in between, so a balance cannot be run through it.
  const isWhole = !days.from && !days.to;
  const pages = usePages<StatementPage>([accountId, days], async (ask, previous) => {
    const { items, next } = await ask('listEntries', {
      accountId,
      ...boundsOf(days),
      newestFirst: true,
      limit: PAGE_SIZE,
      cursor: previous?.cursor,
    });
    const latest = previous ? previous.balance : isWhole && items[0] && (await balanceAfter(ask, items[0]));
    const balances = latest ? balancesBack(latest, items) : [];
    return {
      items: items.map((entry, index) => ({ ...entry, balance: balances[index] })),
      next: next === null ? null : { cursor: next, balance: balances.at(-1) },
    };
  });
  return (
    <Card title="Statement" note="Latest posting first" actions={<DaysFields days={days} />}>
      <PagedTable
        label="Statement"
        columns={isWhole ? [...COLUMNS, BALANCE] : COLUMNS}
        pages={pages}
        empty={
          <Empty title={isWhole ? 'Nothing has been posted to this account' : 'No entries in this period'} />
        }
      />
    </Card>
  );
}

/** Takes off what has been posted since the entry. Undefined if that is more than the account's view lists. */
async function balanceAfter(ask: Ask, entry: EntryView): Promise<MoneyJson | undefined> {
  const { balance, entries } = await ask('getAccount', { accountId: entry.accountId });
  const newestFirst = entries.toReversed();
  return balancesBack(balance, newestFirst)[newestFirst.findIndex(({ id }) => id === entry.id)];
}
