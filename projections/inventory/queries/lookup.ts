import { type HoldView, type LocationOf, noSuchEntry } from '@daybook/inventory';
import { ok, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type EntryDocument, inventoryEntries, stocks } from '../collections';

export async function findEntry(reader: Reader, productId: string): Promise<Result<EntryDocument>> {
  const entry = await reader.get(inventoryEntries, productId);
  return entry ? ok(entry) : noSuchEntry(productId);
}

/** Blockades do not store their location, so that moving an instance rewrites none of them. */
export async function locationsOf(
  reader: Reader,
  blockades: readonly { readonly instanceId: string }[],
): Promise<LocationOf> {
  if (blockades.length === 0) return () => undefined;
  const found = await reader.getMany(stocks, [...new Set(blockades.map(({ instanceId }) => instanceId))]);
  return (instanceId) => found.get(instanceId)?.location;
}

export async function located(reader: Reader, views: readonly HoldView[]): Promise<HoldView[]> {
  const locationOf = await locationsOf(reader, views);
  return views.map((view) => ({ ...view, location: locationOf(view.instanceId) ?? null }));
}
