import type { InstanceView, InventoryEntryView } from '@daybook/inventory';
import { quoted } from '@daybook/kernel';
import type { Faults } from '../read/faults';
import { readRows } from '../read/table';
import { planCount, type Recount, warnOfAdding } from './count';
import { INSTANCES } from './instance-columns';
import { comparable, type InstanceLine, readInstance } from './instance-rows';
import { byId, instancesIn, lookUp } from './look-up';
import { groupBy, idMaker, type Importer, type Job, neededFirst, type Step, uniqueBy } from './plan';
import { planProducts, type Products } from './products';
import { planCarriers, planLocations } from './receipts';
import { planResources } from './resources';

type Views = ReadonlyMap<string, InstanceView>;

/** With more products than these, reading all stock is quicker than asking for each one's. */
const PRODUCTS_ASKED_FOR = 200;

const productOf = ({ goods }: InstanceLine): string => goods.productId;

export const instanceImporter: Importer = {
  async plan(source, job) {
    const { options, faults, pace } = job;
    const rows = await readRows(source, INSTANCES, job);
    const products = await planProducts(rows, job);
    const makeId = idMaker(options.label);
    const read = await pace.map('Checking rows', rows, (row) => {
      const product = products.byRow.get(row);
      return product && readInstance(row, product, makeId, options);
    });
    const lines = [...uniqueBy(read, byId, ({ id }) => `the id ${quoted(id)}`, faults).values()];
    const { fresh, corrections, alreadyThere } = await compareWithStock(lines, products.inBook, job);
    const stocked = fresh.filter(({ goods }) => goods.quantity !== '0').sort((a, b) => a.row - b.row);
    checkRepeats(stocked, faults);
    const creations = await creationSteps(stocked, products, lines.length === rows.length, job);
    return { steps: [...products.steps.values(), ...corrections, ...creations], alreadyThere };
  },
};

async function compareWithStock(
  lines: readonly InstanceLine[],
  products: ReadonlyMap<string, InventoryEntryView>,
  job: Job,
): Promise<Recount> {
  const { api, options, faults, notes } = job;
  const ids = lines.filter(({ isNamed }) => isNamed || !options.count).map(byId);
  const inBook: Views = await lookUp(instancesIn(api), ids);
  for (const line of lines) checkSameness(line, inBook.get(line.id), faults);

  if (options.count) {
    const groups = groupBy(lines, productOf);
    const stock = await stockOf([...groups.keys()], products, job);
    const counts = [...groups].map(([productId, group]): Recount => {
      const product = products.get(productId);
      return product
        ? planCount(group, stock.get(productId) ?? [], product, job)
        : { fresh: group, corrections: [], alreadyThere: 0 };
    });
    return {
      fresh: counts.flatMap(({ fresh }) => fresh),
      corrections: counts.flatMap(({ corrections }) => corrections),
      alreadyThere: counts.reduce((sum, { alreadyThere }) => sum + alreadyThere, 0),
    };
  }

  for (const { row, id, goods, isNamed } of lines) {
    const held = inBook.get(id)?.quantity.amount;
    if (isNamed && held !== undefined && held !== goods.quantity)
      notes.warn(
        'changed',
        row,
        `${quoted(id)} stays at ${held}, and --count would make it ${goods.quantity}`,
      );
  }
  const fresh = lines.filter(({ id }) => !inBook.has(id));
  // A label says that the file is another delivery.
  const doubtful = groupBy(
    options.label === undefined ? fresh.filter(({ goods }) => !goods.serialNumber) : [],
    productOf,
  );
  for (const [productId, stock] of await stockOf([...doubtful.keys()], products, job))
    warnOfAdding(
      doubtful.get(productId) ?? [],
      stock.filter(({ id }) => !inBook.has(id)),
      job,
    );
  return { fresh, corrections: [], alreadyThere: lines.length - fresh.length };
}

async function stockOf(
  productIds: readonly string[],
  products: ReadonlyMap<string, InventoryEntryView>,
  { api }: Job,
): Promise<Map<string, InstanceView[]>> {
  const wanted = new Set(productIds.filter((id) => products.get(id)?.instanceCount));
  const queries =
    wanted.size > PRODUCTS_ASKED_FOR ? [undefined] : [...wanted].map((productId) => ({ productId }));
  const stock: InstanceView[] = [];
  for (const query of queries) {
    for await (const view of api.all(api.client.listInstances, query))
      if (wanted.has(view.productId)) stock.push(view);
  }
  return groupBy(stock, ({ productId }) => productId);
}

/** Quantities and features change in use, so only what cannot change is compared. */
function checkSameness(
  { row, id, goods, product }: InstanceLine,
  view: InstanceView | undefined,
  faults: Faults,
): void {
  const fixed = ['productId', 'serialNumber', 'batchId'] as const;
  if (
    view &&
    fixed.some(
      (field) => comparable(field, goods[field], product) !== comparable(field, view[field], product),
    )
  ) {
    faults.add(row, `the book has a different instance with the id ${quoted(id)}`);
  }
}

/** Rows that are far apart are not rehearsed together, so the book would not see these. */
function checkRepeats(lines: readonly InstanceLine[], faults: Faults): void {
  uniqueBy(
    lines.filter(({ goods }) => goods.serialNumber),
    ({ goods, product }) =>
      JSON.stringify([goods.productId, comparable('serialNumber', goods.serialNumber, product)]),
    ({ goods }) => `the serial ${quoted(goods.serialNumber ?? '')} of ${quoted(goods.productId)}`,
    faults,
  );
  const contents = lines.flatMap(({ row, goods }) => (goods.contents ?? []).map((id) => ({ row, id })));
  uniqueBy(contents, byId, ({ id }) => `the packed instance ${quoted(id)}`, faults);
}

/** `isWhole` is false if rows at fault are left out, which a package may have among its contents. */
async function creationSteps(
  lines: readonly InstanceLine[],
  products: Products,
  isWhole: boolean,
  job: Job,
): Promise<Step[]> {
  const { ordered, circular } = neededFirst(lines, ({ goods }) => goods.contents ?? []);
  for (const { row } of circular)
    job.faults.add(row, 'the contents lead to a package that would be inside itself');
  const resources = await planResources(ordered, products.inBook, job);
  const [locations, carriers] = [await planLocations(lines, job), await planCarriers(lines, job)];
  const steps = new Map<string, Step>();
  for (const line of ordered) {
    const { row, id, goods } = line;
    const { creation, after } = resources.get(line) ?? {};
    const earlier = [after?.id, ...(goods.contents ?? [])].map((other) => steps.get(other ?? ''));
    const needs = [
      products.steps.get(goods.productId),
      locations.get(goods.location ?? ''),
      carriers.get(goods.creditAccountId ?? ''),
      ...earlier,
    ].filter((step) => step !== undefined);
    steps.set(id, {
      row,
      makes: ['instance'],
      commands: [...(creation ? [creation] : []), { command: 'CreateInstance', body: { id, ...goods } }],
      needs: goods.contents && !isWhole ? undefined : needs,
    });
  }
  return [...locations.values(), ...carriers.values(), ...steps.values()];
}
