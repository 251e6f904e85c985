import { is, readRequest } from '@daybook/contract';
import {
  COSTING_METHODS,
  type CostingTerms,
  CreateInventoryEntryBody,
  type InventoryEntryView,
  type Product,
  SERIAL_FORMATS,
  TRACKING_STRATEGIES,
} from '@daybook/inventory';
import { fail, ok, quoted, type Result } from '@daybook/kernel';
import { readValue } from '../cells';
import { simplified } from '../read/header';
import type { InstanceRow } from './instance-columns';
import { accountsIn, lookUp, productsIn } from './look-up';
import { append, type Command, type Job, type Step } from './plan';

const MAX_NOTES = 10;
/** As people type them, and as Odoo has them. */
const STRATEGY_ALIASES: Partial<Record<Product['trackingStrategy'], string[]>> = {
  SERIAL_NUMBER: ['serial', 'by unique serial number'],
  BATCH: ['lot', 'by lots'],
  QUANTITY: ['qty', 'none', 'no tracking', 'by quantity'],
};
const COSTING_ACCOUNTS = ['stockAccountId', 'costOfGoodsAccountId', 'adjustmentAccountId'] as const;
const formatRule = is.oneOf(SERIAL_FORMATS);
const methodRule = is.oneOf(COSTING_METHODS);

/** A product as the book has it, or will have it. */
export interface Stocked extends Product {
  readonly costing?: CostingTerms & { readonly currency: string };
}

export interface Products {
  /** Of each row that has a product. */
  readonly byRow: ReadonlyMap<InstanceRow, Stocked>;
  readonly inBook: ReadonlyMap<string, InventoryEntryView>;
  /** By product: these create those that the book lacks, and start their costing. */
  readonly steps: ReadonlyMap<string, Step>;
}

export async function planProducts(rows: readonly InstanceRow[], job: Job): Promise<Products> {
  const { api, pace } = job;
  const groups = new Map<string, InstanceRow[]>();
  const stockAccountIds = new Set<string>();
  await pace.each('Checking products', rows, (row) => {
    row.require('productId');
    const [productId, stockAccountId] = [row.text('productId', is.id), row.text('stockAccountId', is.id)];
    if (row.isFaulty || productId === undefined) return;
    append(groups, productId, row);
    if (stockAccountId !== undefined) stockAccountIds.add(stockAccountId);
  });
  const inBook = await lookUp(productsIn(api), groups.keys());
  const stockAccounts = await lookUp(accountsIn(api), stockAccountIds);

  const byRow = new Map<InstanceRow, Stocked>();
  const steps = new Map<string, Step>();
  await pace.each('Checking products', [...groups], ([productId, group]) => {
    const view = inBook.get(productId);
    const product = view ? productIn(view) : readProduct(productId, group);
    const costingRow = view?.costing ? undefined : firstWith('costingMethod', group);
    const started = costingRow && readCosting(costingRow, stockAccounts);
    if (!product || (costingRow && !started)) return;

    const commands: Command[] = view ? [] : [{ command: 'CreateInventoryEntry', body: product }];
    if (started)
      commands.push({ command: 'StartCosting', body: { productId, ...started, currency: undefined } });
    const row = (costingRow ?? firstWith('trackingStrategy', group))?.number;
    if (commands.length > 0 && row !== undefined)
      steps.set(productId, { row, makes: [view ? 'costing' : 'product'], commands, needs: [] });
    const costing =
      view?.costing && view.value ? { ...view.costing, currency: view.value.currency } : started;
    const stocked = { ...product, costing };
    for (const one of group) {
      checkAgreement(one, stocked);
      byRow.set(one, stocked);
    }
  });
  noteLookalikes('products', groups.keys(), inBook, job);
  return { byRow, inBook, steps };
}

/** Ids are exact, so a slip in one row would otherwise make a second thing without a word. */
export function noteLookalikes(
  things: string,
  named: Iterable<string>,
  inBook: ReadonlyMap<string, unknown>,
  { notes }: Job,
): void {
  const groups = new Map<string, string[]>();
  for (const id of named) append(groups, simplified(id.normalize('NFKC')), id);
  const doubtful = [...groups.values()].filter((ids) => ids.length > 1 && !ids.every((id) => inBook.has(id)));
  for (const ids of doubtful.slice(0, MAX_NOTES))
    notes.tell(
      `These look alike, but are different ${things}: ${ids.slice(0, MAX_NOTES).map(quoted).join(', ')}.`,
    );
}

/** A row that gives the field itself comes before one that has it by default. */
function firstWith(
  field: Parameters<InstanceRow['has']>[0],
  rows: readonly InstanceRow[],
): InstanceRow | undefined {
  return rows.find((row) => row.states(field)) ?? rows.find((row) => row.has(field));
}

function productIn({
  productId,
  trackingStrategy,
  unit,
  units,
  serialFormat,
  features,
}: InventoryEntryView): Product {
  return { productId, trackingStrategy, unit, units, serialFormat, features };
}

/** From the first of its rows that has a tracking strategy. */
function readProduct(productId: string, rows: readonly InstanceRow[]): Product | undefined {
  const row = firstWith('trackingStrategy', rows);
  if (!row) {
    const advice = 'A trackingStrategy would create it, as in --default trackingStrategy=QUANTITY';
    rows[0]?.fault(`there is no product ${quoted(productId)}. ${advice}`);
    return undefined;
  }
  const given = {
    productId,
    name: firstWith('name', rows)?.text('name', is.id),
    trackingStrategy: row.read('trackingStrategy', readStrategy),
    unit: row.text('unit', is.id) ?? 'pcs',
    step: row.read('step', (cell) => row.asFigure(cell))?.value.toFixed(),
    units: row.read('packSizes', readValue),
    serialFormat: row.text('serialFormat', formatRule) ?? 'TEXT',
    features: row.read('productFeatures', readValue),
    metadata: row.column('productMetadata') && row.map('productMetadata'),
  };
  if (row.isFaulty) return undefined;
  const body = readRequest(CreateInventoryEntryBody, given);
  if (!body.ok) {
    row.fault(`in the product, ${body.error.detail}`);
    return undefined;
  }
  const { trackingStrategy, features = {}, units } = body.value;
  const rules = Object.entries(features).map(
    ([name, { type, required = false, values = null }]) => [name, { type, required, values }] as const,
  );
  const sizes =
    units && Object.fromEntries(Object.entries(units).map(([name, size]) => [name, size.toFixed()]));
  return { ...given, trackingStrategy, features: Object.fromEntries(rules), units: sizes };
}

function readCosting(
  row: InstanceRow,
  accounts: ReadonlyMap<string, { currency: string }>,
): Stocked['costing'] {
  row.require(...COSTING_ACCOUNTS);
  const method = row.text('costingMethod', methodRule);
  const [stockAccountId, costOfGoodsAccountId, adjustmentAccountId] = COSTING_ACCOUNTS.map((field) =>
    row.text(field, is.id),
  );
  if (!method || !stockAccountId || !costOfGoodsAccountId || !adjustmentAccountId) return undefined;
  const currency = accounts.get(stockAccountId)?.currency;
  if (currency !== undefined)
    return { method, stockAccountId, costOfGoodsAccountId, adjustmentAccountId, currency };
  row.fault(`there is no account ${quoted(stockAccountId)}. Import the accounts first`);
  return undefined;
}

function checkAgreement(row: InstanceRow, { productId, costing, ...product }: Stocked): void {
  if (row.isFaulty) return;
  const pairs = [
    ['trackingStrategy', product.trackingStrategy, row.read('trackingStrategy', readStrategy)],
    ['serialFormat', product.serialFormat, row.text('serialFormat', formatRule)],
    ['costingMethod', costing?.method, row.text('costingMethod', methodRule)],
    ['stockAccountId', costing?.stockAccountId, row.text('stockAccountId', is.id)],
  ] as const;
  for (const [field, held = 'none', given = held] of pairs) {
    // A default is only for what it creates.
    if (given !== held && row.states(field))
      row.fault(`the ${field} of ${quoted(productId)} is ${held}, not ${given}`);
  }
}

function readStrategy(cell: string): Result<Product['trackingStrategy'], string> {
  const strategy = TRACKING_STRATEGIES.find((one) =>
    [one, ...(STRATEGY_ALIASES[one] ?? [])].some((name) => simplified(name) === simplified(cell)),
  );
  return strategy ? ok(strategy) : fail(`must be one of ${TRACKING_STRATEGIES.join(', ')}`);
}
