// Reading without recording, which queries may do too.
import type { Session } from '@daybook/contract';
import { type Failure, notFound, ok, present, type Quantity, type Result } from '@daybook/kernel';
import { Archive, archiveIdOf } from '../domain/bookings/archive';
import { monthsMeeting } from '../domain/bookings/archiving';
import { InventoryEntry } from '../domain/entry/aggregate';
import type { Entry } from '../domain/entry/state';
import type { Slot } from '../domain/facts';
import { Location } from '../domain/locations/location';
import { lapsed, lapseSome } from '../domain/locks/lapsing';
import { amountOf, isTemporal } from '../domain/products/product';

export type Reading = Pick<Session, 'now' | 'budget' | 'load' | 'catchUp'>;

export function noSuchEntry(productId: string): Failure {
  return notFound('inventory entry for the product', productId);
}

/** The entry as it stands at this instant. */
export async function loadEntry(session: Reading, productId: string): Promise<Result<Entry>> {
  const state = await session.load(InventoryEntry, productId);
  if (!state) return noSuchEntry(productId);
  session.catchUp(() => lapseSome(state, session.now));
  return ok(lapsed(state, session.now));
}

/** The same entry, with all that has been recorded since. */
export async function reload(session: Reading, { product }: Entry): Promise<Entry> {
  return lapsed(present(await session.load(InventoryEntry, product.productId), 'the entry'), session.now);
}

/** The archived bookings that may overlap the slots. */
export async function loadPast(
  session: Reading,
  entry: Entry,
  slots: readonly Slot[] = [],
): Promise<Archive[]> {
  const past: Archive[] = [];
  for (const month of monthsMeeting(entry, slots, session.now, session.budget))
    past.push(await session.load(Archive, archiveIdOf(entry.product.productId, month)));
  return past;
}

export async function checkLocation(
  session: Reading,
  location: string | undefined,
): Promise<Result<undefined>> {
  return location === undefined || (await session.load(Location, location))
    ? ok()
    : notFound('location', location);
}

/** A quantity, 1 by default, in the product's unit. */
export async function convertQuantity(
  session: Pick<Session, 'load'>,
  productId: string,
  quantity?: Quantity,
): Promise<Result<{ readonly amount: string; readonly unit: string; readonly isTemporal: boolean }>> {
  const product = (await session.load(InventoryEntry, productId))?.product;
  if (!product) return noSuchEntry(productId);
  return amountOf(product, quantity).map((amount = '1') => ({
    amount,
    unit: product.unit,
    isTemporal: isTemporal(product),
  }));
}
