import { is, MAX_KEYS } from '@daybook/contract';
import {
  amountOf,
  checkInstance,
  type Features,
  type FeatureType,
  MAX_CONTENTS,
  type Product,
  RESOURCE_KINDS,
  type ResourceKind,
} from '@daybook/inventory';
import { fail, type Json, own, parseInstant, Quantity, type Result } from '@daybook/kernel';
import { readText, readValue } from '../cells';
import type { Layout } from '../read/header';
import { type CellReader, readBoolean, type Row } from '../read/row';

const ALIASES = {
  id: ['instanceId'],
  productId: ['product', 'sku', 'item', 'product code'],
  trackingStrategy: ['tracking'],
  unit: ['uom'],
  serialFormat: [],
  productFeatures: [],
  serialNumber: ['serial', 'serial no', 'sn'],
  batchId: ['batch', 'batch number', 'lot', 'lot number'],
  quantity: ['qty'],
  expiryDate: ['expiry', 'expires', 'expiration date', 'best before'],
  available: [],
  resourceId: ['resource'],
  resourceKind: [],
  capacity: [],
  contents: [],
  features: ['feature'],
};
type Field = keyof typeof ALIASES;
export type InstanceRow = Row<Field>;

export const INSTANCES: Layout<Field> = {
  aliases: ALIASES,
  needs: [['productId']],
  numbers: ['quantity', 'capacity'],
  dates: ['expiryDate'],
  maps: ['features'],
};

/** The body of `CreateInstance`, less its id. */
export interface Goods {
  readonly productId: string;
  readonly serialNumber?: string;
  readonly batchId?: string;
  readonly quantity: string;
  readonly expiryDate?: string;
  readonly features: Features;
  readonly available: boolean;
  readonly resourceId?: string;
  readonly contents?: readonly string[];
}

export interface InstanceLine {
  readonly row: number;
  readonly id: string;
  readonly goods: Goods;
  /** Given if the row may create its resource. */
  readonly resource?: { readonly kind: ResourceKind; readonly capacity?: string };
}

const contentsRule = is.listOf(is.id, { min: 1, max: MAX_CONTENTS });
const featuresRule = is.mapOf(is.scalar, { max: MAX_KEYS });
const kindRule = is.oneOf(RESOURCE_KINDS);

/** Undefined if the row is at fault. */
export function readInstance(
  row: InstanceRow,
  product: Product,
  makeId: (content: object) => string,
): InstanceLine | undefined {
  const unit = row.text('unit', is.id) ?? null;
  const amountIn = (field: Field): string | undefined =>
    row.read(field, (cell) =>
      row.asFigure(cell).flatMap(({ value, label }) => {
        if (value.isNegative()) return fail('must not be negative');
        const amount = amountOf(product, new Quantity(value, label ?? unit));
        return amount.ok ? amount : fail(`cannot be counted in ${product.unit}`);
      }),
    );
  const features = featuresRule.read(
    row.map('features', (name) => featureReader(row, own(product.features, name)?.type)),
  );
  if (!features.ok) row.report('features', features.error);
  const goods: Goods = {
    productId: product.productId,
    serialNumber: row.text('serialNumber', is.id),
    batchId: row.text('batchId', is.id),
    quantity: amountIn('quantity') ?? '1',
    expiryDate: row.read('expiryDate', (cell) => row.asDate(cell)),
    features: features.ok ? features.value : {},
    available: row.boolean('available') ?? true,
    resourceId: row.text('resourceId', is.id),
    contents: row.json('contents', contentsRule),
  };
  const [id, kind, capacity] = [
    row.text('id', is.id),
    row.text('resourceKind', kindRule),
    amountIn('capacity'),
  ];

  if (unit !== null && unit !== product.unit) row.require('quantity');
  if (row.has('capacity')) row.require('resourceKind');
  if (row.has('resourceKind')) row.require('resourceId');
  const fault = !row.isFaulty && faultOf(goods, kind, product);
  if (fault) row.fault(fault);
  return row.isFaulty
    ? undefined
    : { row: row.number, id: id ?? makeId(goods), goods, resource: kind && { kind, capacity } };
}

function faultOf(goods: Goods, kind: ResourceKind | undefined, product: Product): string | undefined {
  if (goods.quantity === '0') return 'the quantity must be above zero';
  if (!goods.available && goods.resourceId !== undefined)
    return 'an instance that is not available has no resourceId';
  if (kind && (kind === 'TEMPORAL') !== (product.trackingStrategy === 'TEMPORAL')) {
    return `a ${product.trackingStrategy} product cannot have a ${kind} resource`;
  }
  const expiry = goods.expiryDate ?? own(goods.features, 'expiryDate');
  if (expiry !== undefined && !parseInstant(expiry).ok)
    return 'features.expiryDate must be a date such as 2026-03-31';
  const checked = checkInstance(product, { ...goods, instanceId: '' });
  return checked.ok ? undefined : checked.error.detail;
}

/** Where the product says what a feature is, its cells are read as that. */
function featureReader(row: InstanceRow, type: FeatureType | undefined): CellReader<Json> | undefined {
  const readNumber = (cell: string): Result<Json, string> =>
    // An export marks a number that was given as text.
    cell.startsWith("'")
      ? readText(cell)
      : row
          .asFigure(cell)
          .flatMap(({ value, label }) => (label ? fail('is not a number') : readValue(value.toFixed())));
  const readers: Record<FeatureType, CellReader<Json>> = {
    TEXT: readText,
    NUMBER: readNumber,
    BOOLEAN: readBoolean,
    DATE: (cell) => row.asDate(cell),
  };
  return type && readers[type];
}
