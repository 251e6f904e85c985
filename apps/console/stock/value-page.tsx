import type { ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useProductNames } from '../api/names';
import { PAGE_SIZE, usePages } from '../api/use-pages';
import { links, useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DateField } from '../ui/controls';
import { decimalText } from '../ui/format';
import { Card, PageHeader } from '../ui/layout';
import { NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, today } from '../ui/time';

type Report = ValueOf<'GetStockReport'>;
type Line = Report['items'][number] | Report['totals'][number];

export function StockValuePage(): ReactNode {
  const [to, setTo] = useParam('to', today());
  const report = usePages<Report>(to, (ask, cursor) =>
    ask('getStockReport', { to: boundsOf({ to }).to, limit: PAGE_SIZE, cursor }),
  );
  const nameOf = useProductNames(report.data?.items.map(({ productId }) => productId));
  const columns: Column<Line>[] = [
    {
      title: 'Product',
      cell: (line) =>
        'accountId' in line ? (
          <Titled title={`Total on ${line.accountId}`} href={links.entries(line.accountId, { to })} />
        ) : (
          <Titled
            title={nameOf(line.productId)}
            href={links.movements({ product: line.productId, to })}
            note={
              <span className="narrow-only">
                {decimalText(line.quantity)} {line.unit}
              </span>
            }
          />
        ),
    },
    {
      title: 'Quantity',
      only: 'wide',
      numeric: true,
      cell: (line) => 'unit' in line && <Amount of={{ amount: line.quantity, unit: line.unit }} />,
    },
    {
      title: 'Value',
      numeric: true,
      cell: ({ value }) => (value ? <Amount of={value} /> : <span className="muted">Not costed</span>),
    },
  ];
  return (
    <>
      <PageHeader title="Stock" actions={<DateField label="As of" value={to} onChange={setTo} />}>
        What was on hand at the end of a day, at its cost.
      </PageHeader>
      <Card>
        <PagedTable<Line>
          label="Stock value"
          columns={columns}
          pages={report}
          empty={<NoneYet things="products" route="/inventory" />}
        />
      </Card>
    </>
  );
}
