import { schema, type Shown } from '@daybook/contract';
import { type Instant, quantityJson } from '@daybook/kernel';
import { plus } from '../domain/amounts';
import type { Entry } from '../domain/entry/state';
import {
  FEATURE_TYPES,
  type FeatureDefinition,
  type Product,
  SERIAL_FORMATS,
  TRACKING_STRATEGIES,
} from '../domain/events';
import { freeOf, isExpired } from '../domain/instances/instance';
import { lapsed } from '../domain/locks/evolve';
import { withinCapacity } from '../domain/resources/resource';

const { text, integer, quantity, nullable, list, oneOf } = schema;

/** The lists inside a view stop at this many items. */
export const MAX_LISTED = 100;

export const entryViewSchema = schema.object('InventoryEntryView', {
  id: text,
  productId: text,
  trackingStrategy: oneOf(TRACKING_STRATEGIES),
  unit: text,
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
  version: integer,
});
export type InventoryEntryView = Shown<typeof entryViewSchema>;

/** The figures of an entry's view, as bare amounts. */
export interface EntryFigures extends Pick<
  InventoryEntryView,
  'instanceCount' | 'resourceCount' | 'version'
> {
  readonly onHand: string;
  readonly held: string;
  readonly available: string;
}

export function entryView(
  id: string,
  product: Product,
  figures: EntryFigures,
  mappedResources: readonly string[],
): InventoryEntryView {
  const { instanceCount, resourceCount, onHand, held, available, version } = figures;
  return {
    id,
    ...product,
    instanceCount,
    resourceCount,
    mappedResources,
    onHand: quantityJson(onHand, product.unit),
    held: quantityJson(held, product.unit),
    available: quantityJson(available, product.unit),
    version,
  };
}

/** The view of a replayed state. It reads every instance, as the replay did. */
export function entryViewAt(state: Entry, version: number, now: Instant): InventoryEntryView {
  const { entryId, product, instances, resources, onHand, held } = lapsed(state, now);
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
    version,
  };
  return entryView(
    entryId,
    product,
    figures,
    mapped.slice(0, MAX_LISTED).map(({ resourceId }) => resourceId),
  );
}
