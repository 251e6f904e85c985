import type { InstanceView, InventoryEntryView, LayerView, ResourceView } from '@daybook/inventory';
import type { Money } from '@daybook/kernel';
import { type Api, found } from '../api';
import { carriedOver } from '../carried';
import { textCell, valueCell } from '../cells';
import { Costs } from './costs';
import { csvLines, type Table } from './csv';
import type { ExportOptions } from './options';

const OF_COSTED_STOCK =
  'Costed stock is written at its present value, as one cost for each instance. Its past movements are left out, and FIFO layers that share an instance become one.';

type Resource = Pick<ResourceView, 'kind' | 'capacity'>;

/** A product without stock may have one line, with no instance. */
interface Line {
  readonly product: InventoryEntryView;
  readonly instance?: InstanceView;
  readonly resource?: Resource;
  readonly locationName?: string;
  readonly cost?: Money;
}

const text = (value: string | null | undefined): string => textCell(value ?? null);
const json = (value: object): string | null => (Object.keys(value).length > 0 ? JSON.stringify(value) : null);

/** Each row also describes its product, resource and location, so that a book without them can take it. */
const INSTANCES: Table<Line> = {
  columns: {
    id: ({ instance }) => text(instance?.id),
    productId: ({ product }) => text(product.productId),
    serialNumber: ({ instance }) => text(instance?.serialNumber),
    batchId: ({ instance }) => text(instance?.batchId),
    quantity: ({ instance }) => instance?.quantity.amount ?? '0',
    unit: ({ product }) => text(product.unit),
    expiryDate: ({ instance }) => instance?.expiryDate ?? null,
    available: ({ instance }) => (instance ? String(instance.resourceId !== null) : null),
    resourceId: ({ instance }) => text(instance?.resourceId),
    resourceKind: ({ resource }) => resource?.kind ?? null,
    capacity: ({ resource }) => resource?.capacity?.amount ?? null,
    contents: ({ instance }) => (instance?.contents ? valueCell(instance.contents) : null),
    trackingStrategy: ({ product }) => product.trackingStrategy,
    serialFormat: ({ product }) => product.serialFormat,
    productFeatures: ({ product }) => json(product.features),
  },
  optional: {
    name: ({ product }) => text(product.name),
    step: ({ product }) => product.step,
    packSizes: ({ product }) => json(product.units),
    productMetadata: ({ product }) => json(product.metadata),
    location: ({ instance }) => text(instance?.location),
    locationName: ({ locationName }) => text(locationName),
    totalCost: ({ cost }) => cost?.toJSON().amount ?? null,
    currency: ({ cost }) => cost?.currency ?? null,
    creditAccountId: ({ product: { costing }, cost }) =>
      text(cost && costing && carriedOver(costing.stockAccountId)),
    costingMethod: ({ product }) => product.costing?.method ?? null,
    stockAccountId: ({ product }) => text(product.costing?.stockAccountId),
    costOfGoodsAccountId: ({ product }) => text(product.costing?.costOfGoodsAccountId),
    adjustmentAccountId: ({ product }) => text(product.costing?.adjustmentAccountId),
  },
  maps: { features: ({ instance }) => instance?.features ?? {} },
};

export function exportInstances(api: Api, { soldOut = false }: ExportOptions): AsyncGenerator<string> {
  return csvLines(INSTANCES, linesOf(api, soldOut));
}

async function* linesOf(api: Api, soldOut: boolean): AsyncGenerator<Line> {
  const { client } = api;
  const locations = new Map<string | null, string>();
  for await (const { id, name } of api.all(client.listLocations)) locations.set(id, name);
  let isCosted = false;
  for await (const product of api.all(client.listInventoryEntries)) {
    const { productId, instanceCount } = product;
    if (instanceCount === 0) {
      if (soldOut || product.costing || product.name) yield { product };
      continue;
    }
    const resources = new Map<string, Resource>();
    for await (const { id, kind, capacity } of api.all(client.listResources, { productId }))
      resources.set(id, { kind, capacity });
    const costs = await costsOf(product, api);
    isCosted ||= costs !== undefined;
    for await (const instance of api.all(client.listInstances, { productId })) {
      const { resourceId, location } = instance;
      // A resource that is not in the list was made after the list was read.
      const resource =
        resourceId === null
          ? undefined
          : (resources.get(resourceId) ?? (await found(client.getResource({ productId, resourceId }))));
      yield {
        product,
        instance,
        resource,
        locationName: locations.get(location),
        cost: costs?.take(instance),
      };
    }
  }
  if (isCosted) console.error(OF_COSTED_STOCK);
}

async function costsOf({ productId, value }: InventoryEntryView, api: Api): Promise<Costs | undefined> {
  if (!value) return undefined;
  const layers: LayerView[] = [];
  for await (const layer of api.all(api.client.listLayers, { productId })) layers.push(layer);
  return new Costs(layers, value.currency);
}
