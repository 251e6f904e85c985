import type { InputOf, ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useMay } from '../api/access';
import { useLocations, useProductNames } from '../api/names';
import { useList } from '../api/use-pages';
import type { ItemOf } from '../api/views';
import { links, useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { DaysFields, useDays } from '../ui/controls';
import { decimalText, enumText, isNegative, isZero } from '../ui/format';
import { Badge, Card, PageHeader, type Tone } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { boundsOf, instantText } from '../ui/time';
import { LocationSelect } from './levels';

type Movement = ItemOf<ValueOf<'ListMovements'>>;

const TONES: Record<Movement['type'], Tone> = {
  RECEIPT: 'good',
  RETURN: 'good',
  ISSUE: 'info',
  MOVE: 'plain',
  ADJUSTMENT: 'warn',
  REVALUATION: 'warn',
};

export function MovementsPage(): ReactNode {
  const [[location], [productId], days] = [useParam('location'), useParam('product'), useDays()];
  return (
    <>
      <PageHeader
        title="Stock"
        actions={
          <>
            <LocationSelect />
            <DaysFields days={days} />
          </>
        }
      >
        What has come, left and moved
        {productId && (
          <>
            , of <a href={links.product(productId)}>{productId}</a>
          </>
        )}
      </PageHeader>
      <Card>
        <Movements
          filter={{ location: location || undefined, productId: productId || undefined, ...boundsOf(days) }}
        />
      </Card>
    </>
  );
}

export function Movements({ filter }: { filter: InputOf<'ListMovements'> }): ReactNode {
  const movements = useList('listMovements', { ...filter, newestFirst: true });
  const productName = useProductNames(movements.data?.items.map(({ productId }) => productId));
  const { nameOf } = useLocations();
  const maySeePostings = useMay()('accounting:read');
  const columns: Column<Movement>[] = [
    {
      title: 'Date',
      only: 'wide',
      cell: ({ appliesAt }) => <time dateTime={appliesAt}>{instantText(appliesAt)}</time>,
    },
    {
      title: 'Product',
      cell: ({ productId, location, appliesAt }) => (
        <Titled
          title={productName(productId)}
          href={links.product(productId)}
          note={
            <>
              {location && nameOf(location)} <time className="narrow-only">{instantText(appliesAt)}</time>
            </>
          }
        />
      ),
    },
    { title: 'Movement', cell: ({ type }) => <Badge tone={TONES[type]}>{enumText(type)}</Badge> },
    {
      title: 'Quantity',
      numeric: true,
      cell: ({ quantity }) => (
        <strong className="amount">
          {(isNegative(quantity) || isZero(quantity) ? '' : '+') + decimalText(quantity)}
        </strong>
      ),
    },
    {
      title: 'Value',
      numeric: true,
      only: 'wide',
      cell: ({ value, transactionId }) =>
        value &&
        (transactionId && maySeePostings ? (
          <a className="figure" href={links.transaction(transactionId)}>
            <Amount of={value} />
          </a>
        ) : (
          <Amount of={value} />
        )),
    },
  ];
  return (
    <PagedTable
      label="Movements"
      columns={columns}
      pages={movements}
      empty={<Empty title="No movements" />}
    />
  );
}
