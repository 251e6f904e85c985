import type { ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import type { AccountView, MoneyJson } from '../api/views';
import { links, useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DateField, DaysFields, useDays } from '../ui/controls';
import { sumOf } from '../ui/exact';
import { Card, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Column, Table, Titled } from '../ui/table';
import { boundsOf, type Days, startOf, today } from '../ui/time';
import { InCurrency, ReportHeader, useCurrencies } from './report';

type Section = ValueOf<'GetIncomeStatement'>['revenue'];

interface Line {
  readonly title: string;
  readonly href?: string;
  readonly amount: MoneyJson;
}

const COLUMNS: Column<Line>[] = [
  { title: 'Account', cell: ({ title, href }) => (href ? <Titled title={title} href={href} /> : title) },
  { title: 'Amount', numeric: true, cell: ({ amount }) => <Amount of={amount} /> },
];

export function IncomeStatementPage(): ReactNode {
  const [currencies, days] = [useCurrencies(), useDays({ from: startOf('year'), to: today() })];
  return (
    <>
      <ReportHeader
        title="Income statement"
        actions={
          <>
            {currencies.select}
            <DaysFields days={days} />
          </>
        }
      >
        Each line leads to its entries.
      </ReportHeader>
      <InCurrency of={currencies}>
        {(currency) => <IncomeStatement currency={currency} days={days} />}
      </InCurrency>
    </>
  );
}

function IncomeStatement({ currency, days }: { currency: string; days: Days }): ReactNode {
  const load = useQuery('getIncomeStatement', { currency, ...boundsOf(days) });
  return (
    <Loaded from={load}>
      {({ revenue, expenses, profit }) => (
        <div className="stack">
          <Values
            look="figures"
            of={{
              Revenue: <Amount of={revenue.total} />,
              Expenses: <Amount of={expenses.total} />,
              Profit: <Amount of={profit} />,
            }}
          />
          <div className="pair">
            <SectionCard title="Revenue" lines={linesOf(revenue, 'REVENUE', days)} total={revenue.total} />
            <SectionCard title="Expenses" lines={linesOf(expenses, 'EXPENSE', days)} total={expenses.total} />
          </div>
        </div>
      )}
    </Loaded>
  );
}

export function BalanceSheetPage(): ReactNode {
  const [currencies, [to, setTo]] = [useCurrencies(), useParam('to', today())];
  return (
    <>
      <ReportHeader
        title="Balance sheet"
        actions={
          <>
            {currencies.select}
            <DateField label="As of" value={to} onChange={setTo} />
          </>
        }
      >
        Each line leads to its entries.
      </ReportHeader>
      <InCurrency of={currencies}>
        {(currency) => <BalanceSheet currency={currency} days={{ from: '', to }} />}
      </InCurrency>
    </>
  );
}

function BalanceSheet({ currency, days }: { currency: string; days: Days }): ReactNode {
  const load = useQuery('getBalanceSheet', { currency, to: boundsOf(days).to });
  return (
    <Loaded from={load}>
      {({ assets, liabilities, equity, earnings }) => {
        const owned = { ...earnings, amount: sumOf([equity.total.amount, earnings.amount]) };
        const earned = {
          title: 'Earnings',
          href: links.incomeStatement({ currency, ...days }),
          amount: earnings,
        };
        return (
          <div className="stack">
            <Values
              look="figures"
              of={{
                Assets: <Amount of={assets.total} />,
                Liabilities: <Amount of={liabilities.total} />,
                Equity: <Amount of={owned} />,
              }}
            />
            <div className="pair">
              <SectionCard title="Assets" lines={linesOf(assets, 'ASSET', days)} total={assets.total} />
              <div className="stack">
                <SectionCard
                  title="Liabilities"
                  lines={linesOf(liabilities, 'LIABILITY', days)}
                  total={liabilities.total}
                />
                <SectionCard
                  title="Equity"
                  lines={[...linesOf(equity, 'EQUITY', days), earned]}
                  total={owned}
                />
              </div>
            </div>
          </div>
        );
      }}
    </Loaded>
  );
}

function linesOf({ lines }: Section, type: AccountView['type'], days: Days): Line[] {
  return lines.map(({ name, accountId, amount }) => ({
    title: name ?? 'All the smaller ones',
    href:
      accountId === null
        ? links.group({ name, type, currency: amount.currency, ...days })
        : links.entries(accountId, days),
    amount,
  }));
}

function SectionCard({
  title,
  lines,
  total,
}: {
  title: string;
  lines: readonly Line[];
  total: MoneyJson;
}): ReactNode {
  return (
    <Card title={title}>
      <Table label={title} columns={COLUMNS} rows={lines} totals={[{ title: 'Total', amount: total }]} />
    </Card>
  );
}
