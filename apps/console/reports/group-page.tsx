import type { Page } from '@daybook/client';
import type { ReactNode } from 'react';
import { TYPES } from '../accounts/accounts-page';
import { sideColumns } from '../accounts/columns';
import { PAGE_SIZE, usePages } from '../api/use-pages';
import type { MoneyJson } from '../api/views';
import { links, useChoice, useParam } from '../shell/route';
import { DaysFields, useDays } from '../ui/controls';
import { Card, PageHeader } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, daysText } from '../ui/time';

interface Line {
  readonly id: string;
  readonly name: string;
  readonly amounts: readonly MoneyJson[];
}

/** The accounts behind a line that sums several. */
export function GroupPage(): ReactNode {
  const [[group], [currency], [type], days] = [
    useParam('name'),
    useParam('currency'),
    useChoice('type', TYPES, ''),
    useDays(),
  ];
  const filter = { group: group || undefined, currency: currency || undefined, type: type || undefined };
  const lines = usePages<Page<Line>>([filter, days], async (ask, cursor) => {
    const { items, next } = await ask('listAccounts', { ...filter, limit: PAGE_SIZE, cursor });
    const summed = items.map(async ({ id, name }): Promise<Line> => {
      const totals = await ask('getEntryTotals', { accountId: id, ...boundsOf(days) });
      return { id, name, amounts: totals.items.map(({ balance }) => balance) };
    });
    return { items: await Promise.all(summed), next };
  });
  const columns: Column<Line>[] = [
    {
      title: 'Account',
      cell: ({ id, name }) => <Titled title={name} href={links.entries(id, days)} note={id} />,
    },
    ...sideColumns<Line>(({ amounts }) => amounts),
  ];
  return (
    <>
      <PageHeader title={group || TYPES[type]} actions={<DaysFields days={days} />}>
        {daysText(days)}
      </PageHeader>
      <Card>
        <PagedTable
          label="Accounts"
          columns={columns}
          pages={lines}
          empty={<Empty title="No accounts are in this group" />}
        />
      </Card>
    </>
  );
}
