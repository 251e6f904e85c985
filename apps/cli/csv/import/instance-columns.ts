import { quoted } from '@daybook/kernel';
import { type Layout, simplified } from '../read/header';
import { isFigure } from '../read/numbers';
import { isFilled } from '../read/reading';
import { readBoolean, type Row } from '../read/row';

const STOCK = ['stock', 'on hand', 'inventory'].flatMap((word) =>
  ['', 'qty', 'quantity', 'count', 'level', 'current'].flatMap((measure) => [
    `${word} ${measure}`,
    `${measure} ${word}`,
  ]),
);

const ALIASES = {
  id: ['instanceId'],
  productId: ['product', 'sku', 'item', 'product code', 'item code', 'variant sku'],
  trackingStrategy: ['tracking'],
  unit: ['uom', 'unit of measure'],
  serialFormat: [],
  productFeatures: [],
  serialNumber: ['serial', 'serial no', 'sn'],
  batchId: ['batch', 'batch number', 'lot', 'lot number'],
  quantity: [
    ...['qty', 'count', 'counted', 'counted quantity', 'pieces', 'pcs', 'qoh', 'soh', ...STOCK],
    ...[
      'stock on hand',
      'on hand (current)',
      'qty in stock',
      'quantity in stock',
      'units in stock',
      'variant inventory qty',
    ],
  ],
  expiryDate: ['expiry', 'expires', 'expiration date', 'best before'],
  available: ['in stock', 'available qty', 'available quantity', 'qty available', 'quantity available'],
  resourceId: ['resource'],
  resourceKind: [],
  capacity: [],
  contents: [],
  features: ['feature'],
  name: ['product name', 'item name'],
  step: [],
  packSizes: [],
  productMetadata: [],
  location: ['location id', 'warehouse'],
  locationName: [],
  unitCost: ['cost per unit', 'cost per item', 'cost price', 'cost each'],
  totalCost: ['cost', 'stock value', 'total value'],
  currency: ['ccy', 'currency code'],
  creditAccountId: ['credit account'],
  appliesAt: ['received', 'date received'],
  costingMethod: ['costing'],
  stockAccountId: ['stock account'],
  costOfGoodsAccountId: ['cost of goods account', 'cogs account'],
  adjustmentAccountId: ['adjustment account'],
};
export type Field = keyof typeof ALIASES;
export type InstanceRow = Row<Field>;

/** `Available` is a yes or no in our own export, and a count in most others. */
const settleAvailable: Layout<Field>['reconsider'] = (columns, { cellsOf, headerRow, notes }) =>
  columns.flatMap((column) => {
    if (column.field !== 'available' || column.isMapped || column.index === undefined) return column;
    const has = (field: Field): boolean => columns.some((other) => other.field === field);
    const cells = cellsOf(column).filter(isFilled);
    const isYesOrNo = cells.every((cell) => readBoolean(cell).ok);
    const isOurs = simplified(column.title) === 'available' && isYesOrNo;
    const title = `the column ${quoted(column.title)}`;
    const isNumeric = cells.some(isFigure);
    if (isOurs && (!isNumeric || has('serialNumber'))) return column;
    if (!has('quantity') && isNumeric) {
      const advice = `If it is a yes or no, pass --map ${quoted(`${column.title}=available`)}`;
      notes.warn(
        'available',
        headerRow,
        `${title} is read as the quantity, since there is no other. ${advice}`,
      );
      return { ...column, field: 'quantity' };
    }
    if (isOurs) {
      const advice = `If it is a count, pass --ignore-column ${quoted(column.title)}`;
      if (cells.some((cell) => cell.trim() === '0'))
        notes.warn(
          'available',
          headerRow,
          `${title} is read as a yes or no, so goods with 0 cannot be locked. ${advice}`,
        );
      return column;
    }
    if (!has('quantity') || (!isNumeric && !isYesOrNo)) return column;
    notes.warn('available', headerRow, `${title} is passed over, since another is the quantity`);
    return [];
  });

export const INSTANCES: Layout<Field> = {
  aliases: ALIASES,
  needs: [['productId']],
  numbers: ['quantity', 'capacity', 'step', 'unitCost', 'totalCost'],
  dates: ['expiryDate', 'appliesAt'],
  maps: ['features', 'productMetadata'],
  labels: ['name'],
  reconsider: settleAvailable,
};
