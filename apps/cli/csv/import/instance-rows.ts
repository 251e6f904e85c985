import { is, MAX_KEYS } from '@daybook/contract';
import {
  amountOf,
  type Features,
  type FeatureType,
  MAX_CONTENTS,
  type Product,
  RESOURCE_KINDS,
  type ResourceKind,
  serialKeyOf,
  withoutBlanks,
} from '@daybook/inventory';
import {
  Decimal,
  postableDigits,
  fail,
  type Instant,
  type Json,
  type MoneyJson,
  ok,
  own,
  Quantity,
  quoted,
  type Result,
} from '@daybook/kernel';
import { readText, readValue } from '../cells';
import { simplified } from '../read/header';
import { namesCurrency } from '../read/numbers';
import { type CellReader, readBoolean } from '../read/row';
import type { InstanceRow } from './instance-columns';
import type { ImportOptions } from './plan';
import type { Stocked } from './products';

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
  readonly location?: string;
  readonly unitCost?: MoneyJson;
  readonly cost?: MoneyJson;
  readonly creditAccountId?: string;
  readonly appliesAt?: Instant;
}

export interface InstanceLine {
  readonly row: number;
  readonly id: string;
  /** Whether the file gives that id. */
  readonly isNamed: boolean;
  /** With a quantity of zero, the row only makes its product. */
  readonly goods: Goods;
  readonly product: Stocked;
  readonly locationName?: string;
  /** Given if the row may create its resource. */
  readonly resource?: { readonly kind: ResourceKind; readonly capacity?: string };
}

const contentsRule = is.listOf(is.id, { min: 1, max: MAX_CONTENTS });
const featuresRule = is.mapOf(is.scalar, { max: MAX_KEYS });
const kindRule = is.oneOf(RESOURCE_KINDS);

/** Undefined if the row is at fault. */
export function readInstance(
  row: InstanceRow,
  product: Stocked,
  makeId: (content: object) => string,
  options: ImportOptions,
): InstanceLine | undefined {
  const unit = row.text('unit', is.id) ?? null;
  const features = featuresRule.read(
    row.map('features', (name) => featureReader(row, own(product.features, name)?.type)),
  );
  if (!features.ok) row.report('features', features.error);
  const quantity = quantityOf(row, product, unit, options);
  const goods: Goods = {
    productId: product.productId,
    serialNumber: row.text('serialNumber', is.id),
    batchId: row.text('batchId', is.id),
    quantity,
    expiryDate: row.read('expiryDate', (cell) => row.asDate(cell)),
    features: features.ok ? features.value : {},
    available: row.boolean('available') ?? true,
    resourceId: row.text('resourceId', is.id),
    contents: row.json('contents', contentsRule),
    location: row.text('location', is.id),
    appliesAt: row.instant('appliesAt'),
    ...(quantity !== '0' && costOf(row, product, quantity, options)),
  };
  const locationName = row.text('locationName', is.id);
  const [id, kind, capacity] = [
    row.text('id', is.id),
    row.text('resourceKind', kindRule),
    row.read('capacity', (cell) => amountIn(row, cell, product, unit)),
  ];

  if (row.has('capacity')) row.require('resourceKind');
  if (row.has('resourceKind')) row.require('resourceId');
  if (row.isFaulty) return undefined;
  const resource = kind && { kind, capacity };
  return {
    row: row.number,
    id: id ?? makeId(goods),
    isNamed: id !== undefined,
    goods,
    product,
    locationName,
    resource,
  };
}

function costOf(
  row: InstanceRow,
  { productId, unit, costing }: Stocked,
  quantity: string,
  options: ImportOptions,
): Pick<Goods, 'unitCost' | 'cost' | 'creditAccountId'> {
  if (!costing) {
    if (row.has('unitCost') || row.has('totalCost'))
      row.warn(
        'uncosted',
        `the cost is not stored, because ${quoted(productId)} has no costing. A costingMethod would start it`,
      );
    return {};
  }
  const { currency } = costing;
  if (!namesCurrency(row.cell('currency')?.trim() ?? currency, currency))
    row.fault(`the costs of ${quoted(productId)} are kept in ${currency}`);
  const [unitCost, cost] = (['unitCost', 'totalCost'] as const).map((field) => {
    const amount = row.amount(field, currency);
    return amount && { amount: amount.toFixed(), currency };
  });
  if (unitCost && (row.text('unit', is.id) ?? unit) !== unit)
    row.warn(
      'per unit',
      `${unitCost.amount} is read as the cost of one ${unit}, which is the product's unit`,
    );
  const { title = '', isMapped } = row.column('totalCost') ?? {};
  if (cost && !unitCost && quantity !== '1' && simplified(title) === 'cost' && !isMapped) {
    const advice = `--map ${quoted(`${title}=unitCost`)} reads it as that of one, and =totalCost confirms it`;
    row.warnOnce('cost', `${cost.amount} is read as the cost of all ${quantity}. ${advice}`);
  }
  // What a count finds has come from no supplier.
  const creditAccountId =
    row.text('creditAccountId', is.id) ?? (options.count ? costing.adjustmentAccountId : undefined);
  if (
    unitCost &&
    cost &&
    !new Decimal(unitCost.amount)
      .times(quantity)
      .toDecimalPlaces(postableDigits(currency))
      .equals(cost.amount)
  )
    row.fault(`${quantity} at ${unitCost.amount} is not the total cost of ${cost.amount}`);
  return { unitCost, cost: unitCost ? undefined : cost, creditAccountId };
}

function quantityOf(row: InstanceRow, product: Product, unit: string | null, options: ImportOptions): string {
  if (!row.has('quantity')) {
    const isSingle = product.trackingStrategy.startsWith('SERIAL') || row.has('contents');
    const isNeeded =
      (unit ?? product.unit) !== product.unit || (!isSingle && (row.column('quantity') ?? options.count));
    if (isNeeded)
      row.fault(
        'the quantity is missing. Write 0 for none, or pass --default quantity=0 or --skip-without quantity',
      );
    else if (!isSingle)
      row.warnOnce(
        'single',
        `is 1 ${product.unit}, like every row here. --map "COLUMN=quantity" names a column of quantities, and --default quantity=1 confirms it`,
      );
    return '1';
  }
  const quantity = row.read('quantity', (cell) => {
    const figure = row.asFigure(cell);
    const isOversold = figure.ok && figure.value.value.lessThan(0);
    if (isOversold && !options.negativeAsZero)
      return fail('must not be negative. --negative-as-zero reads it as 0');
    // Shopify says so of a location that does not keep the product.
    if (!isOversold && !row.hasDash('quantity') && !/^not stocked$/i.test(cell))
      return amountIn(row, cell, product, unit);
    row.warn('none', `the quantity ${quoted(cell.trim())} is read as 0`);
    return ok('0');
  });
  return quantity ?? '1';
}

function amountIn(
  row: InstanceRow,
  cell: string,
  product: Product,
  unit: string | null,
): Result<string | undefined, string> {
  return row.asFigure(cell).flatMap(({ value, label }) => {
    if (value.lessThan(0)) return fail('must not be negative');
    const amount = amountOf(product, new Quantity(value.abs(), label ?? unit));
    return amount.ok ? amount : fail(`cannot be counted in ${product.unit}`);
  });
}

/** The book takes serials and batches that differ only in blanks, or in a VIN's case, for the same. */
export function comparable(field: string, text: string | null | undefined, product: Product): string | null {
  if (text === undefined || text === null) return null;
  return field === 'serialNumber'
    ? serialKeyOf(product, text)
    : field === 'batchId'
      ? withoutBlanks(text)
      : text;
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
