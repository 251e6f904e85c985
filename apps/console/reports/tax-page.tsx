import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import type { InvoiceView } from '../api/views';
import { figure, Invoices } from '../orders/invoices';
import { links, useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { useDays } from '../ui/controls';
import { decimalText, idText } from '../ui/format';
import { Card, PageHeader, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { boundsOf, daysText } from '../ui/time';

type TaxSum = InvoiceView['taxes'][number];

export const taxTitle = ({ name, rate }: Pick<TaxSum, 'name' | 'rate'>): string =>
  `${name} ${decimalText(rate)}%`;

/** What a line of the tax report is made of. Its account would not do: taxes may share one, and payments go there too. */
export function TaxPage({ id: name }: { id: string }): ReactNode {
  const [[rate], [currency], days] = [useParam('rate'), useParam('currency'), useDays()];
  const period = { currency, ...boundsOf(days) };
  const report = useQuery('getTaxReport', period);
  const versions = useQuery('getTax', { name }).data?.versions ?? [];
  const accountIds = new Set(versions.flatMap((version) => (version.rate === rate ? version.accountId : [])));
  const among = (sums: readonly TaxSum[]): TaxSum | undefined =>
    sums.find((sum) => sum.name === name && sum.rate === rate);
  const figures = [
    figure('Base', ({ taxes }) => among(taxes)?.base, 'wide'),
    figure('Amount', ({ taxes }) => among(taxes)?.amount),
  ];
  return (
    <>
      <PageHeader
        title={taxTitle({ name, rate })}
        parent={{ title: 'Tax report', href: links.taxes({ currency, ...days }) }}
        actions={[...accountIds].map((id) => (
          <a key={id} className="button" href={links.entries(id, days)}>
            {accountIds.size > 1 ? `Entries of ${idText(id)}` : 'Entries of its account'}
          </a>
        ))}
      >
        {daysText(days)}
      </PageHeader>
      <Loaded from={report}>
        {({ items }) => {
          const sum = among(items);
          return (
            <div className="stack">
              {sum && (
                <Values
                  look="figures"
                  of={{ Base: <Amount of={sum.base} />, Amount: <Amount of={sum.amount} /> }}
                />
              )}
              <Card title="Invoices">
                <Invoices filter={{ ...period, taxes: { [name]: rate } }} figures={figures} />
              </Card>
            </div>
          );
        }}
      </Loaded>
    </>
  );
}
