import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load';
import type { ProductView } from '../api/views';
import { links } from '../shell/route';
import { Amount } from '../ui/amounts';
import { countText } from '../ui/format';
import { Badge, Card, HistoryLink, PageHeader, Values } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Calendar } from './calendar';
import { Holds } from './holds';
import { Instances } from './instances';
import { Levels } from './levels';
import { Movements } from './movements';
import { ReceiveAction } from './receive-form';
import { trackingText } from './stock-page';

const COSTINGS = { FIFO: 'First in, first out', AVERAGE: 'Average cost', SPECIFIC: 'Specific cost' };

export function ProductPage({ id: productId }: { id: string }): ReactNode {
  const load = useQuery('getInventoryEntry', { productId });
  const { data } = load;
  return (
    <>
      <PageHeader
        title={data?.name ?? productId}
        parent={{ title: 'Stock', href: links.stock() }}
        actions={
          data && (
            <>
              <HistoryLink stream={`inventory-${productId}`} />
              <ReceiveAction product={data} />
            </>
          )
        }
      >
        {data && <Badge>{trackingText(data)}</Badge>}
        {data?.costing && <Badge>{COSTINGS[data.costing.method]}</Badge>}
        {data?.name && <code>{productId}</code>}
      </PageHeader>
      <Loaded from={load}>
        {(product) => (
          <div className="stack">
            {product.trackingStrategy === 'TEMPORAL' ? (
              <Calendar productId={productId} />
            ) : (
              <Values look="figures" of={productFigures(product)} />
            )}
            {product.trackingStrategy !== 'TEMPORAL' && (
              <Card title="Locations">
                <Levels productId={productId} />
              </Card>
            )}
            <Instances product={product} />
            <Holds productId={productId} />
            <Card title="Movements">
              <Movements filter={{ productId, limit: 10 }} />
            </Card>
          </div>
        )}
      </Loaded>
    </>
  );
}

export function productFigures({
  onHand,
  held,
  available,
  instanceCount,
  value,
}: ProductView): Record<string, ReactNode> {
  return {
    Available: <Amount of={available} />,
    Held: <Amount of={held} />,
    'On hand': <Amount of={onHand} />,
    Value: value && <Amount of={value} />,
    Instances: countText(instanceCount),
  };
}
