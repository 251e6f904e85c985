import type { ValueOf } from '@daybook/client';
import type { ReactNode } from 'react';
import { useLocations, useProductNames } from '../api/names';
import { useList } from '../api/use-pages';
import type { ItemOf } from '../api/views';
import { links, useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { Select } from '../ui/controls';
import { Card, PageHeader } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';

export function LocationSelect(): ReactNode {
  const [location, setLocation] = useParam('location');
  return (
    <Select
      label="Location"
      value={location}
      options={{ '': 'All locations', ...useLocations().options }}
      onChange={setLocation}
    />
  );
}

export function LocationsPage(): ReactNode {
  const [location] = useParam('location');
  return (
    <>
      <PageHeader title="Stock" actions={<LocationSelect />}>
        How much of each product is where.
      </PageHeader>
      <Card>
        <Levels location={location || undefined} />
      </Card>
    </>
  );
}

export function Levels({ productId, location }: { productId?: string; location?: string }): ReactNode {
  const levels = useList('listStockLevels', { productId, location });
  const productName = useProductNames(productId ? [] : levels.data?.items.map((level) => level.productId));
  const { nameOf } = useLocations();
  const columns: Column<ItemOf<ValueOf<'ListStockLevels'>>>[] = [
    productId
      ? { title: 'Location', cell: (level) => <Titled title={nameOf(level.location)} /> }
      : {
          title: 'Product',
          cell: (level) => (
            <Titled
              title={productName(level.productId)}
              href={links.product(level.productId)}
              note={nameOf(level.location)}
            />
          ),
        },
    { title: 'On hand', numeric: true, cell: ({ onHand }) => <Amount of={onHand} /> },
    { title: 'Held', numeric: true, only: 'wide', cell: ({ held }) => <Amount of={held} /> },
    {
      title: 'Available',
      numeric: true,
      cell: ({ available }) => (
        <strong>
          <Amount of={available} />
        </strong>
      ),
    },
  ];
  return (
    <PagedTable
      label="Stock by location"
      columns={columns}
      pages={levels}
      empty={<Empty title="Nothing is on hand" />}
    />
  );
}
