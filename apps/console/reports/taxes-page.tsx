import type { ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import type { Ask } from '../api/client';
import { useLoad } from '../api/use-load';
import type { ItemOf, MoneyJson } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { sumOf } from '../ui/exact';
import { decimalText, moneyText } from '../ui/format';
import { Card } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { type Column, Table, Titled } from '../ui/table';
import { boundsOf, type Days, startOf, today } from '../ui/time';
import { InCurrency, ReportHeader, useCurrencies } from './report';

type TaxSum = ItemOf<ValueOf<'GetTaxReport'>>;
type Line = (TaxSum & { readonly accountIds: readonly string[] }) | { readonly amount: MoneyJson };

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
  const load = useLoad([currency, days], async (ask) => {
    const { items } = await ask('getTaxReport', { currency, ...boundsOf(days) });
    return Promise.all(items.map(async (sum) => ({ ...sum, accountIds: await accountsOf(ask, sum) })));
  });
  const columns: Column<Line>[] = [
    {
      title: 'Tax',
      cell: (line) =>
        'name' in line ? <TaxTitle sum={line} accountIds={line.accountIds} days={days} /> : 'Total',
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
          {(lines) =>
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

/** One rate has several accounts only if the tax was moved from one to another. */
function TaxTitle({
  sum: { name, rate, base },
  accountIds: [latest, ...earlier],
  days,
}: {
  sum: TaxSum;
  accountIds: readonly string[];
  days: Days;
}): ReactNode {
  return (
    <Titled
      title={`${name} ${decimalText(rate)}%`}
      href={latest && links.entries(latest, days)}
      note={
        <>
          <span className="narrow-only">Of {moneyText(base)} </span>
          {earlier.map((id) => (
            <a key={id} href={links.entries(id, days)}>
              Earlier on {id}{' '}
            </a>
          ))}
        </>
      }
    />
  );
}

async function accountsOf(ask: Ask, { name, rate }: TaxSum): Promise<string[]> {
  const { versions } = await ask('getTax', { name });
  return [
    ...new Set(versions.toReversed().flatMap((version) => (version.rate === rate ? version.accountId : []))),
  ];
}
