import { is, readRequest } from '@daybook/contract';
import {
  CreateInventoryEntryBody,
  type Product,
  SERIAL_FORMATS,
  TRACKING_STRATEGIES,
} from '@daybook/inventory';
import { fail, ok, quoted, type Result } from '@daybook/kernel';
import type { Api } from '../api';
import { readValue } from '../cells';
import { simplified } from '../read/header';
import type { InstanceRow } from './instance-rows';
import { lookUp } from './look-up';
import { append, type Step } from './plan';

const MAX_NOTES = 10;
const formatRule = is.oneOf(SERIAL_FORMATS);

export interface Products {
  /** Of each row that has a product. */
  readonly byRow: ReadonlyMap<InstanceRow, Product>;
  readonly inBook: ReadonlyMap<string, Product>;
  /** Create those that the book lacks. */
  readonly steps: readonly Step[];
  readonly notes: readonly string[];
}

/** A product that the book lacks is created from the first of its rows that has a tracking strategy. */
export async function planProducts(rows: readonly InstanceRow[], api: Api): Promise<Products> {
  const groups = new Map<string, InstanceRow[]>();
  for (const row of rows) {
    row.require('productId');
    const productId = row.text('productId', is.id);
    if (productId !== undefined) append(groups, productId, row);
  }
  const keyOf = ({ productId }: Product): string => productId;
  const inBook = await lookUp(api, { path: '/inventory', keyOf }, groups.keys());

  const byRow = new Map<InstanceRow, Product>();
  const steps: Step[] = [];
  for (const [productId, group] of groups) {
    const defining = inBook.has(productId) ? undefined : group.find((row) => row.has('trackingStrategy'));
    const product = defining ? readProduct(defining, productId) : inBook.get(productId);
    if (!product) {
      if (!defining)
        group[0]?.fault(`there is no product ${quoted(productId)}. A trackingStrategy would create it`);
      continue;
    }
    if (defining) {
      steps.push({
        row: defining.number,
        makes: ['product'],
        commands: [{ command: 'CreateInventoryEntry', body: product }],
      });
    }
    for (const row of group) {
      checkAgreement(row, product);
      byRow.set(row, product);
    }
  }
  return { byRow, inBook, steps, notes: lookalikeNotes(groups.keys(), inBook) };
}

/** Ids are exact, so a slip in one row would otherwise make a second product without a word. */
function lookalikeNotes(productIds: Iterable<string>, inBook: ReadonlyMap<string, Product>): string[] {
  const groups = new Map<string, string[]>();
  for (const id of productIds) append(groups, simplified(id.normalize('NFKC')), id);
  return [...groups.values()]
    .filter((ids) => ids.length > 1 && !ids.every((id) => inBook.has(id)))
    .slice(0, MAX_NOTES)
    .map(
      (ids) =>
        `These look alike, but are different products: ${ids.slice(0, MAX_NOTES).map(quoted).join(', ')}.`,
    );
}

function readProduct(row: InstanceRow, productId: string): Product | undefined {
  const given = {
    productId,
    trackingStrategy: row.read('trackingStrategy', readStrategy),
    unit: row.text('unit', is.id) ?? 'pcs',
    serialFormat: row.text('serialFormat', formatRule) ?? 'TEXT',
    features: row.read('productFeatures', readValue),
  };
  if (row.isFaulty) return undefined;
  const body = readRequest(CreateInventoryEntryBody, given);
  if (!body.ok) {
    row.fault(`in productFeatures, ${body.error.detail}`);
    return undefined;
  }
  const features = Object.entries(body.value.features ?? {}).map(
    ([name, { type, required = false, values = null }]) => [name, { type, required, values }] as const,
  );
  return { ...given, trackingStrategy: body.value.trackingStrategy, features: Object.fromEntries(features) };
}

function checkAgreement(row: InstanceRow, product: Product): void {
  const given = {
    trackingStrategy: row.read('trackingStrategy', readStrategy),
    serialFormat: row.text('serialFormat', formatRule),
  };
  for (const field of ['trackingStrategy', 'serialFormat'] as const) {
    if ((given[field] ?? product[field]) === product[field]) continue;
    row.fault(`the ${field} of ${quoted(product.productId)} is ${product[field]}, not ${given[field] ?? ''}`);
  }
}

function readStrategy(cell: string): Result<Product['trackingStrategy'], string> {
  const strategy = TRACKING_STRATEGIES.find((one) => simplified(one) === simplified(cell));
  return strategy ? ok(strategy) : fail(`must be one of ${TRACKING_STRATEGIES.join(', ')}`);
}
