// The API refers to things by id, and people know them by name.
import { useMay } from './access';
import { type Ask, unless } from './client';
import { useLoad } from './use-load';

/** Gives the id itself until its name is known, and where the key may not read it. */
export type Names = (id: string) => string;

const MOST_LOCATIONS = 1000;

function useNames(ids: readonly string[], nameOf: (ask: Ask, id: string) => Promise<string | null>): Names {
  const distinct = [...new Set(ids)];
  const { data } = useLoad(distinct, async (ask) => {
    const names = await Promise.all(distinct.map((id) => nameOf(ask, id).catch(unless('NOT_FOUND'))));
    return new Map(distinct.map((id, index) => [id, names[index]]));
  });
  return (id) => data?.get(id) ?? id;
}

export function useAccountNames(ids: readonly string[] = []): Names {
  return useNames(ids, async (ask, accountId) => (await ask('getAccount', { accountId })).name);
}

export function useProductNames(ids: readonly string[] = []): Names {
  const readable = useMay()('inventory:read') ? ids : [];
  return useNames(readable, async (ask, productId) => (await ask('getInventoryEntry', { productId })).name);
}

export interface Locations {
  /** Each id with its name. */
  readonly options: Record<string, string>;
  readonly nameOf: (id: string | null) => string;
}

export function useLocations(): Locations {
  const isReadable = useMay()('inventory:read');
  const { data = [] } = useLoad(isReadable, async (ask) =>
    isReadable ? (await ask('listLocations', { limit: MOST_LOCATIONS })).items : [],
  );
  const names = new Map(data.map(({ id, name }) => [id, name]));
  return {
    options: Object.fromEntries(names),
    nameOf: (id) => (id === null ? 'No location' : (names.get(id) ?? id)),
  };
}

/** Those that the book keeps accounts in. That of its first revenue account, else of its first account, leads. */
export async function currenciesOf(ask: Ask): Promise<string[]> {
  const [revenue, { accounts, totals }] = await Promise.all([
    ask('listAccounts', { type: 'REVENUE', limit: 1 }),
    ask('getTrialBalance', { limit: 1 }),
  ]);
  const held = [...revenue.items, ...accounts.map(({ balance }) => balance), ...totals];
  return [...new Set(held.map(({ currency }) => currency))];
}
