import type { Session } from '@daybook/contract';
import { CatalogueEntry, lookUp, type Lookup } from '../domain/catalogue-entry';

/** Runs a lookup against the book's catalogue. */
export function inCatalogue<Outcome>(
  session: Pick<Session, 'load'>,
  lookup: Lookup<Outcome>,
): Promise<Outcome> {
  return lookUp(lookup, (name) => session.load(CatalogueEntry, name));
}
