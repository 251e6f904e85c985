import type { ReactNode } from 'react';
import { useLocations } from '../api/names';
import { useList } from '../api/use-pages';
import type { InstanceView, ProductView } from '../api/views';
import { useParam } from '../shell/route';
import { Amount } from '../ui/amounts';
import { Lookup } from '../ui/controls';
import { countText, pairsText } from '../ui/format';
import { Badge, Card } from '../ui/layout';
import { Empty } from '../ui/states';
import { type Column, PagedTable, Titled } from '../ui/table';
import { dateText, todayInUtc } from '../ui/time';
import { InstanceActions, instanceText } from './instance-forms';

const BATCH: Column<InstanceView> = { title: 'Batch', only: 'wide', cell: ({ batchId }) => batchId };
const REST: Column<InstanceView>[] = [
  { title: 'Received', only: 'wide', cell: ({ createdAt }) => <time>{dateText(createdAt)}</time> },
  { title: 'Status', only: 'wide', cell: statusOf },
  { title: 'Quantity', numeric: true, cell: ({ quantity }) => <Amount of={quantity} /> },
];

export function Instances({ product }: { product: ProductView }): ReactNode {
  const { productId, trackingStrategy } = product;
  const [sought, setSought] = useParam('find');
  const { nameOf } = useLocations();
  const hasSerials = trackingStrategy.includes('SERIAL');
  const hasBatches = trackingStrategy.includes('BATCH');
  const filter = hasSerials ? { serialNumber: sought || undefined } : { batchId: sought || undefined };
  const instances = useList('listInstances', { productId, ...filter, limit: 10 });
  const columns: Column<InstanceView>[] = [
    {
      title: 'Instance',
      cell: (instance) => (
        <>
          <Titled
            title={instanceText(instance)}
            note={[instance.location && nameOf(instance.location), pairsText(instance.features)]
              .filter(Boolean)
              .join(' · ')}
          />
          {instance.expiryDate && <span className="narrow-only">{statusOf(instance)}</span>}
        </>
      ),
    },
    ...(hasSerials && hasBatches ? [BATCH] : []),
    ...REST,
    {
      title: '',
      numeric: true,
      cell: (instance) => <InstanceActions product={product} instance={instance} />,
    },
  ];
  return (
    <Card
      title="Instances"
      actions={
        (hasSerials || hasBatches) && (
          <Lookup label={hasSerials ? 'Serial number' : 'Batch'} value={sought} onChange={setSought} />
        )
      }
    >
      <PagedTable
        label="Instances"
        columns={columns}
        pages={instances}
        empty={
          sought ? (
            <Empty title="None in stock matches">The whole value must match, letter case included.</Empty>
          ) : (
            <NoInstances />
          )
        }
      />
    </Card>
  );
}

export function NoInstances(): ReactNode {
  return <Empty title="Nothing in stock">What you receive is listed here.</Empty>;
}

function statusOf({ expiryDate, resourceId, contents }: InstanceView): ReactNode {
  if (expiryDate && expiryDate < todayInUtc())
    return (
      <Badge tone="bad">
        Expired <span className="wide-only">{dateText(expiryDate)}</span>
      </Badge>
    );
  if (resourceId === null) return <Badge tone="warn">Not mapped</Badge>;
  if (contents?.length) return <Badge tone="info">Package of {countText(contents.length)}</Badge>;
  return <Badge>{expiryDate ? `To ${dateText(expiryDate)}` : 'In stock'}</Badge>;
}
