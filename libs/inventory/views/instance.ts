import { schema, type Shown } from '@daybook/contract';
import { type Instant, quantityJson } from '@daybook/kernel';
import type { Product } from '../domain/facts';
import type { Instance } from '../domain/instances/instance';

const { text, instant, quantity, nullable, list, oneOf } = schema;

export const INSTANCE_STATUSES = ['IN_STOCK', 'REMOVED'] as const;
export type InstanceStatus = (typeof INSTANCE_STATUSES)[number];

export const instanceViewSchema = schema.object('InstanceView', {
  id: text,
  productId: text,
  serialNumber: nullable(text),
  batchId: nullable(text),
  quantity,
  expiryDate: nullable(schema.date),
  features: schema.map(schema.scalar),
  resourceId: nullable(text),
  location: nullable(text),
  contents: nullable(list(text)),
  /** The package that it is in, or left in. */
  packageId: nullable(text),
  status: oneOf(INSTANCE_STATUSES),
  createdAt: instant,
  removedAt: nullable(instant),
});
export type InstanceView = Shown<typeof instanceViewSchema>;

export function instanceView(
  { productId, unit }: Pick<Product, 'productId' | 'unit'>,
  instance: Instance,
  removedAt?: Instant,
): InstanceView {
  return {
    id: instance.instanceId,
    productId,
    serialNumber: instance.serialNumber ?? null,
    batchId: instance.batchId ?? null,
    quantity: quantityJson(instance.quantity, unit),
    expiryDate: instance.expiryDate ?? null,
    features: { ...instance.features },
    resourceId: instance.resourceId ?? null,
    location: instance.location ?? null,
    contents: instance.contents ? [...instance.contents] : null,
    packageId: instance.packageId ?? null,
    status: removedAt === undefined ? 'IN_STOCK' : 'REMOVED',
    createdAt: instance.createdAt,
    removedAt: removedAt ?? null,
  };
}
