import { schema, type Shown } from '@daybook/contract';
import { Budget, type Instant, moneyJson, quantityJson } from '@daybook/kernel';
import { plus } from '../domain/amounts';
import type { Costing } from '../domain/costing/layers';
import type { Entry } from '../domain/entry/state';
import {
  COSTING_METHODS,
  type CostingTerms,
  FEATURE_TYPES,
  type FeatureDefinition,
  type Product,
  SERIAL_FORMATS,
  TRACKING_STRATEGIES,
} from '../domain/facts';
import { freeOf, isExpired } from '../domain/instances/instance';
import { lapsed } from '../domain/locks/lapsing';
import { withinCapacity } from '../domain/resources/resource';
import { handOver, isHandoverDue } from '../domain/waiting/handover';

const { text, integer, quantity, nullable, list, oneOf } = schema;

/** The lists inside a view stop at this many items. */
export const MAX_LISTED = 100;

export const entryViewSchema = schema.object('InventoryEntryView', {
  id: text,
  productId: text,
  name: nullable(text),
  trackingStrategy: oneOf(TRACKING_STRATEGIES),
  unit: text,
  step: nullable(schema.decimal),
  units: schema.map(schema.decimal),
  serialFormat: oneOf(SERIAL_FORMATS),
  features: schema.map(
    schema.of<FeatureDefinition>('FeatureDefinition', {
      type: oneOf(FEATURE_TYPES),
      required: schema.boolean,
      values: nullable(list(schema.scalar)),
    }),
  ),
  instanceCount: integer,
  resourceCount: integer,
  /** The first 100 resources that have an instance. */
  mappedResources: list(text),
  onHand: quantity,
  held: quantity,
  available: quantity,
  costing: nullable(
    schema.of<CostingTerms>('Costing', {
      method: oneOf(COSTING_METHODS),
      stockAccountId: text,
      costOfGoodsAccountId: text,
      adjustmentAccountId: text,
    }),
  ),
  value: nullable(schema.money),
  metadata: schema.jsonObject,
  version: integer,
});
export type InventoryEntryView = Shown<typeof entryViewSchema>;

export const createdEntrySchema = schema.object('CreatedEntry', { id: text, productId: text });
export type CreatedEntry = Shown<typeof createdEntrySchema>;

/** The figures of an entry's view, as bare amounts. */
export interface EntryFigures extends Pick<
  InventoryEntryView,
  'instanceCount' | 'resourceCount' | 'version'
> {
  readonly onHand: string;
  readonly held: string;
  readonly available: string;
  readonly costing?: Omit<Costing, 'layers'>;
}

export function entryView(
  id: string,
  product: Product,
  figures: EntryFigures,
  mappedResources: readonly string[],
): InventoryEntryView {
  const { instanceCount, resourceCount, onHand, held, available, costing, version } = figures;
  return {
    id,
    ...product,
    name: product.name ?? null,
    step: product.step ?? null,
    units: product.units ?? {},
    metadata: product.metadata ?? {},
    instanceCount,
    resourceCount,
    mappedResources,
    onHand: quantityJson(onHand, product.unit),
    held: quantityJson(held, product.unit),
    available: quantityJson(available, product.unit),
    costing: costing ? termsOf(costing) : null,
    value: costing ? moneyJson(costing.value, costing.currency) : null,
    version,
  };
}

/** The view of a replayed state. It reads every instance, as the replay did. */
export function entryViewAt(state: Entry, version: number, now: Instant): InventoryEntryView {
  const { entryId, product, instances, resources, onHand, held, costing } = served(lapsed(state, now), now);
  const freeByResource = new Map<string | undefined, string>();
  for (const instance of instances.values()) {
    if (isExpired(instance, now)) continue;
    freeByResource.set(
      instance.resourceId,
      plus(freeByResource.get(instance.resourceId) ?? '0', freeOf(instance)),
    );
  }
  const mapped = [...resources.values()]
    .filter(({ instanceCount }) => instanceCount > 0)
    .sort((a, b) => a.order - b.order);
  const available = mapped
    .map((resource) => withinCapacity(resource, freeByResource.get(resource.resourceId) ?? '0'))
    .reduce(plus, '0');
  const figures = {
    instanceCount: instances.size,
    resourceCount: resources.size,
    onHand,
    held,
    available,
    costing,
    version,
  };
  return entryView(
    entryId,
    product,
    figures,
    mapped.slice(0, MAX_LISTED).map(({ resourceId }) => resourceId),
  );
}

/** What a deferred handover is about to give to locks that wait counts as theirs. */
function served(entry: Entry, now: Instant): Entry {
  return isHandoverDue(entry, now)
    ? handOver(entry, { now, budget: new Budget(), from: 0, bytes: Infinity }).entry
    : entry;
}

function termsOf({
  method,
  stockAccountId,
  costOfGoodsAccountId,
  adjustmentAccountId,
}: CostingTerms): CostingTerms {
  return { method, stockAccountId, costOfGoodsAccountId, adjustmentAccountId };
}
