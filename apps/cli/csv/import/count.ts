import type { InstanceView, InventoryEntryView } from '@daybook/inventory';
import { Decimal, quoted, sumOf } from '@daybook/kernel';
import { comparable, type InstanceLine } from './instance-rows';
import { append, type Command, idMaker, type Job, type Step } from './plan';

/** What a count leaves to do: rows that become new instances, and corrections of those in stock. */
export interface Recount {
  readonly fresh: InstanceLine[];
  readonly corrections: Step[];
  readonly alreadyThere: number;
}

/** The rows that count the same goods, with the instances that the book has of them, oldest first. */
interface Heap {
  readonly lines: [InstanceLine, ...InstanceLine[]];
  readonly instances: InstanceView[];
}

/** A row counts the goods that agree with it in each of these that it gives. */
const TOLD_APART_BY = ['serialNumber', 'batchId', 'expiryDate', 'location'] as const;

/** Makes the book's quantities those of the rows. Goods that no row names are left alone. */
export function planCount(
  lines: readonly InstanceLine[],
  stock: readonly InstanceView[],
  product: InventoryEntryView,
  { faults, notes }: Job,
): Recount {
  const fresh: InstanceLine[] = [];
  const corrections: Step[] = [];
  let alreadyThere = 0;
  // An equal count may be made again after stock has moved, and must not pass for the earlier one.
  const occasion = `${product.id} ${product.version}`;
  const makeId = idMaker(occasion);
  const counted = new Map<InstanceView, number>();
  for (const heap of heapsOf(lines, stock)) {
    const [{ row }] = heap.lines;
    const overlap = heap.instances.map((instance) => counted.get(instance)).find(Boolean);
    if (overlap) faults.add(row, `counts goods that row ${overlap} counts too`);
    for (const instance of heap.instances) counted.set(instance, row);
    const surplus = sumOf(heap.lines.map(({ goods }) => new Decimal(goods.quantity))).minus(
      quantityOf(heap.instances),
    );
    if (heap.instances.length === 0) {
      for (const line of heap.lines) fresh.push(line.isNamed ? line : { ...line, id: makeId(line.goods) });
    } else if (surplus.isZero()) {
      alreadyThere += heap.lines.length;
    } else {
      const had = quantityOf(heap.instances);
      // Which goods take the difference is a guess, unless all of them go.
      const unsaid = had.plus(surplus).isZero()
        ? undefined
        : TOLD_APART_BY.find((field) => new Set(heap.instances.map((instance) => instance[field])).size > 1);
      const guess = `does not say which ${unsaid ?? ''} of ${quoted(product.productId)} has changed`;
      if (unsaid === 'serialNumber')
        faults.add(row, `${guess}. Give each a row, with 0 for one that is gone`);
      else if (unsaid) notes.warn('unsaid', row, `${guess}, so the newest goods take the difference`);
      notes.explain(
        `Row ${row} takes ${quoted(product.productId)} from ${had.toFixed()} to ${had.plus(surplus).toFixed()}.`,
      );
      for (const command of correctionsOf(heap, surplus))
        corrections.push({ row, makes: ['correction'], commands: [command], needs: [], occasion });
    }
  }
  return { fresh, corrections, alreadyThere };
}

/** Without `--count`, a count that was corrected would be added to the one before it. */
export function warnOfAdding(
  fresh: readonly InstanceLine[],
  others: readonly InstanceView[],
  { notes }: Job,
): void {
  for (const { lines, instances } of heapsOf(fresh, others)) {
    const [{ row, goods }] = lines;
    if (instances.length === 0 || goods.serialNumber !== undefined) continue;
    const has = `the ${quantityOf(instances).toFixed()} of ${quoted(goods.productId)} on hand`;
    const message = goods.quantity === '0' ? `leaves ${has}` : `adds ${goods.quantity} to ${has}`;
    notes.warn('adding', row, `${message}. If the file is a count and not a delivery, pass --count`);
  }
}

function heapsOf(lines: readonly InstanceLine[], stock: readonly InstanceView[]): Heap[] {
  const inStock = new Set(stock.map(({ id }) => id));
  const named = new Set(lines.filter(({ isNamed }) => isNamed).map(({ id }) => id));
  // Beside rows with a location, one without counts the goods that are at none.
  const isPlaced = lines.some(({ goods }) => goods.location !== undefined);
  const indexes = new Map<string, Map<string, InstanceView[]>>();
  const heaps = new Map<string, Heap>();
  for (const line of lines) {
    const given = { ...line.goods, id: line.id };
    const fields =
      line.isNamed && inStock.has(line.id)
        ? (['id'] as const)
        : TOLD_APART_BY.filter((field) => given[field] !== undefined || (field === 'location' && isPlaced));
    const keyOf = (goods: typeof given | InstanceView): string =>
      JSON.stringify([fields, fields.map((field) => comparable(field, goods[field], line.product))]);
    let index = indexes.get(fields.join());
    if (!index) {
      indexes.set(fields.join(), (index = new Map<string, InstanceView[]>()));
      for (const instance of stock)
        if (named.has(instance.id) === (fields[0] === 'id')) append(index, keyOf(instance), instance);
    }
    const heap = heaps.get(keyOf(given));
    if (heap) heap.lines.push(line);
    else heaps.set(keyOf(given), { lines: [line], instances: index.get(keyOf(given)) ?? [] });
  }
  return [...heaps.values()];
}

/** The newest instances take the difference, because locks hold the oldest first. */
function correctionsOf({ instances, lines: [{ goods }] }: Heap, surplus: Decimal): Command[] {
  const { appliesAt } = goods;
  const unitCost = surplus.isPositive() ? goods.unitCost : undefined;
  const commands: Command[] = [];
  let rest = surplus;
  for (const { id: instanceId, quantity } of instances.toReversed()) {
    if (rest.isZero()) break;
    const counted = Decimal.max(rest.plus(quantity.amount), 0);
    rest = rest.plus(quantity.amount).minus(counted);
    commands.push(
      counted.isZero()
        ? { command: 'RemoveInstance', body: { instanceId, appliesAt } }
        : {
            command: 'UpdateInstance',
            body: { instanceId, quantity: counted.toFixed(), unitCost, appliesAt, note: 'Counted' },
          },
    );
  }
  return commands;
}

function quantityOf(instances: readonly InstanceView[]): Decimal {
  return sumOf(instances.map(({ quantity }) => new Decimal(quantity.amount)));
}
