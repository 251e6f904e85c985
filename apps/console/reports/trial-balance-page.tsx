import type { Page, ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { sideColumns } from '../accounts/columns';
import { PAGE_SIZE, usePages } from '../api/use-pages';
import type { MoneyJson } from '../api/views';
import { links, useParam } from '../shell/route';
import { DateField } from '../ui/controls';
import { enumText } from '../ui/format';
import { Badge, Card } from '../ui/layout';
import { NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { endOfDay, today } from '../ui/time';
import { ReportHeader } from './report';

type TrialBalanceView = ValueOf<'GetTrialBalance'>;

interface Line {
  readonly title: ReactNode;
  readonly type?: string;
  readonly amounts: readonly MoneyJson[];
}

const COLUMNS: Column<Line>[] = [
  { title: 'Account', cell: ({ title }) => title },
  { title: 'Type', only: 'wide', cell: ({ type }) => type && <Badge>{enumText(type)}</Badge> },
  ...sideColumns<Line>(({ amounts }) => amounts),
];

export function TrialBalancePage(): ReactNode {
  const [date, setDate] = useParam('to', today());
  const pages = usePages<Page<Line> & { totals: Line[] }>(date, async (ask, cursor) => {
    const params = { asOf: date ? endOfDay(date) : undefined, limit: PAGE_SIZE, cursor };
    const { accounts, totals, next } = await ask('getTrialBalance', params);
    const items = accounts.map((account) => accountLine(account, date));
    return { items, totals: totals.map(totalLine), next };
  });
  return (
    <>
      <ReportHeader
        title="Trial balance"
        actions={<DateField label="As of" value={date} onChange={setDate} />}
      >
        Every balance at the end of a day. The totals cover all accounts but the off-balance ones.
      </ReportHeader>
      <Card>
        <PagedTable
          label="Trial balance"
          columns={COLUMNS}
          pages={pages}
          empty={<NoneYet things="accounts" route="/accounts" />}
        />
      </Card>
    </>
  );
}

function accountLine({ id, name, type, balance }: TrialBalanceView['accounts'][number], to: string): Line {
  return { title: <Titled title={name} href={links.entries(id, { to })} />, type, amounts: [balance] };
}

function totalLine({ currency, debits, credits }: TrialBalanceView['totals'][number]): Line {
  const isBalanced = debits.amount === credits.amount;
  return {
    title: (
      <span className="actions">
        Total {currency}
        <Badge tone={isBalanced ? 'good' : 'bad'}>{isBalanced ? 'Balanced' : 'Out of balance'}</Badge>
      </span>
    ),
    amounts: [{ currency, amount: `-${debits.amount}` }, credits],
  };
}
