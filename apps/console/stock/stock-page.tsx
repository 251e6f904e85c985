import type { ReactNode } from 'react';
import { useList } from '../api/use-pages';
import type { ProductView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { enumText } from '../ui/format';
import { Card, PageHeader } from '../ui/layout';
import { NoneYet } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';

export function trackingText({ trackingStrategy }: ProductView): string {
  return trackingStrategy === 'TEMPORAL'
    ? 'Booked by time'
    : `By ${enumText(trackingStrategy).toLowerCase()}`;
}

const COLUMNS: Column<ProductView>[] = [
  {
    title: 'Product',
    cell: (product) => (
      <Titled
        title={product.name ?? product.productId}
        href={links.product(product.productId)}
        note={[product.name && product.productId, trackingText(product)].filter(Boolean).join(' · ')}
      />
    ),
  },
  {
    title: 'Share available',
    only: 'wide',
    cell: (product) =>
      product.trackingStrategy === 'TEMPORAL' ? (
        <span className="muted">Depends on the dates</span>
      ) : (
        <StockBar product={product} />
      ),
  },
  { title: 'On hand', numeric: true, only: 'wide', cell: ({ onHand }) => <Amount of={onHand} /> },
  { title: 'Held', numeric: true, cell: ({ held }) => <Amount of={held} /> },
  {
    title: 'Available',
    numeric: true,
    cell: ({ available }) => (
      <strong>
        <Amount of={available} />
      </strong>
    ),
  },
  { title: 'Value', numeric: true, only: 'wide', cell: ({ value }) => value && <Amount of={value} /> },
];

export function StockPage(): ReactNode {
  const products = useList('listInventoryEntries', {});
  return (
    <>
      <PageHeader title="Stock">What is on hand, what is held, and what can still be promised.</PageHeader>
      <Card>
        <PagedTable
          label="Products"
          columns={COLUMNS}
          pages={products}
          empty={<NoneYet things="products" route="/inventory" />}
        />
      </Card>
    </>
  );
}

/** What neither part covers is expired or not mapped. */
function StockBar({ product: { onHand, held, available } }: { product: ProductView }): ReactNode {
  const share = ({ amount }: { amount: string }): number =>
    (100 * Number(amount)) / (Number(onHand.amount) || 1);
  return (
    <span className="bar" role="img" aria-label={`${Math.round(share(available))}%`}>
      <span style={{ width: `${share(available)}%` }} />
      <span className="held" style={{ width: `${share(held)}%` }} />
    </span>
  );
}
