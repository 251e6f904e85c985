import type { ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import type { ItemOf, MoneyJson } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { sumOf } from '../ui/exact';
import { moneyText } from '../ui/format';
import { Card } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { type Column, Table, Titled } from '../ui/table';
import { boundsOf, type Days, startOf, today } from '../ui/time';
import { InCurrency, ReportHeader, useCurrencies } from './report';
import { taxTitle } from './tax-page';

type TaxSum = ItemOf<ValueOf<'GetTaxReport'>>;
type Line = TaxSum | { readonly amount: MoneyJson };

export function TaxesPage(): ReactNode {
  const [currencies, days] = [useCurrencies(), useDays({ from: startOf('month'), to: today() })];
  return (
    <>
      <ReportHeader
        title="Tax report"
        actions={
          <>
            {currencies.select}
            <DaysFields days={days} />
          </>
        }
      >
        Invoices less credit notes.
      </ReportHeader>
      <InCurrency of={currencies}>{(currency) => <Taxes currency={currency} days={days} />}</InCurrency>
    </>
  );
}

function Taxes({ currency, days }: { currency: string; days: Days }): ReactNode {
  const load = useQuery('getTaxReport', { currency, ...boundsOf(days) });
  const columns: Column<Line>[] = [
    {
      title: 'Tax',
      cell: (line) =>
        'name' in line ? (
          <Titled
            title={taxTitle(line)}
            href={links.tax(line.name, { rate: line.rate, currency, ...days })}
            note={<span className="narrow-only">Of {moneyText(line.base)}</span>}
          />
        ) : (
          'Total'
        ),
    },
    {
      title: 'Base',
      only: 'wide',
      numeric: true,
      cell: (line) => 'base' in line && <Amount of={line.base} />,
    },
    {
      title: 'Amount',
      numeric: true,
      cell: ({ amount }) => (
        <strong>
          <Amount of={amount} />
        </strong>
      ),
    },
  ];
  return (
    <div className="pair">
      <Card>
        <Loaded from={load}>
          {({ items: lines }) =>
            lines[0] ? (
              <Table
                label="Taxes"
                columns={columns}
                rows={lines}
                totals={[
                  { amount: { ...lines[0].amount, amount: sumOf(lines.map(({ amount }) => amount.amount)) } },
                ]}
              />
            ) : (
              <Empty title="No tax was invoiced in this period" />
            )
          }
        </Loaded>
      </Card>
    </div>
  );
}
