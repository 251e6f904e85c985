// A small shop, and good requests against it. `§` stands for the shop's number, so that a book can hold many.
import * as accounting from './accounting';
import * as inventory from './inventory';
import * as orders from './orders';
import * as pricing from './pricing';

const MODULES = [accounting, inventory, pricing, orders];

export const SHOP = MODULES.flatMap(({ SETUP }) => SETUP);

/** What fills a path parameter, unless a good request does. */
export const IDS: Record<string, string> = Object.assign({}, ...MODULES.map((module) => module.IDS));

/** For each operation that needs more than its path. */
export const GOOD_REQUESTS: Record<string, object[]> = Object.assign(
  {},
  ...MODULES.map((module) => module.GOOD_REQUESTS),
);

/** The part of the shop that the inputs name, which is quicker to open than all of it. */
export function shopFor(inputs: readonly object[]): object[] {
  const named = (value: unknown) => JSON.stringify(value).match(/"[\w-]+§/g) ?? [];
  const ownerOf = (name: string) => MODULES.find(({ SETUP }) => named(SETUP).includes(name)) ?? [];
  const needed = new Set(named(inputs).flatMap(ownerOf));
  // Periods have no name.
  if (needed.size === 0) needed.add(accounting);
  for (const { SETUP } of needed) for (const other of named(SETUP).flatMap(ownerOf)) needed.add(other);
  return MODULES.filter((module) => needed.has(module)).flatMap(({ SETUP }) => SETUP);
}
