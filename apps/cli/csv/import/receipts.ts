// What new instances need in the book besides their products: locations, and accounts that carry stock over.
import { carriedOver } from '../carried';
import { carriersOf } from './carrying';
import type { InstanceLine } from './instance-rows';
import type { Job, Step } from './plan';
import { noteLookalikes } from './products';

/** The steps that create the locations that the book lacks, by id. */
export async function planLocations(lines: readonly InstanceLine[], job: Job): Promise<Map<string, Step>> {
  const { api } = job;
  const steps = new Map<string, Step>();
  if (lines.every(({ goods }) => goods.location === undefined)) return steps;
  const inBook = new Map<string, unknown>();
  for await (const location of api.all(api.client.listLocations)) inBook.set(location.id, location);
  for (const { row, goods, locationName } of lines) {
    const id = goods.location;
    if (id === undefined || inBook.has(id) || steps.has(id)) continue;
    const commands = [{ command: 'CreateLocation', body: { id, name: locationName ?? id } }];
    steps.set(id, { row, makes: ['location'], commands, needs: [] });
  }
  noteLookalikes('locations', [...inBook.keys(), ...steps.keys()], inBook, job);
  return steps;
}

/** The steps that open the carrying accounts that rows credit and the book lacks, by id. */
export async function planCarriers(lines: readonly InstanceLine[], job: Job): Promise<Map<string, Step>> {
  const rows = new Map<string, number>();
  for (const { row, goods, product } of lines.toReversed()) {
    const stockId = product.costing?.stockAccountId;
    if (stockId !== undefined && goods.creditAccountId === carriedOver(stockId)) rows.set(stockId, row);
  }
  const carriers = [...(await carriersOf(rows, job))];
  return new Map(carriers.flatMap(([id, { opening }]) => (opening ? [[id, opening] as const] : [])));
}
