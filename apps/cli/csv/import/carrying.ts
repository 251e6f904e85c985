import type { TransactionView } from '@daybook/accounting';
import { moneyJson } from '@daybook/kernel';
import { carriedOver } from '../carried';
import { accountsIn, lookUp } from './look-up';
import type { Job, Step } from './plan';
import type { Account, Posting } from './posting';

interface Carrier {
  readonly account: Account;
  /** Given if the book lacks it. */
  readonly opening?: Step;
}

/** The accounts that carry these stock accounts over, by their own ids. `rows` has a row that names each. */
export async function carriersOf(
  rows: ReadonlyMap<string, number>,
  { api }: Job,
): Promise<Map<string, Carrier>> {
  const ids = [...rows.keys()].flatMap((id) => [id, carriedOver(id)]);
  const inBook = await lookUp(accountsIn(api), ids);
  const carriers = new Map<string, Carrier>();
  for (const [stockId, row] of rows) {
    const id = carriedOver(stockId);
    const [stock, account] = [inBook.get(stockId), inBook.get(id)];
    if (account) carriers.set(id, { account });
    if (account || !stock) continue;
    const { name, type, currency, group } = stock;
    const body = { id, name: carriedOver(name), type, currency, group };
    const nothing = moneyJson('0', currency);
    carriers.set(id, {
      account: {
        ...stock,
        id,
        minBalance: null,
        maxBalance: null,
        balance: nothing,
        held: nothing,
        controller: null,
      },
      opening: { row, makes: ['account'], commands: [{ command: 'OpenAccount', body }], needs: [] },
    });
  }
  return carriers;
}

/** Moves the entries on stock accounts to their carriers, unless this is the book that the stock posted them in. */
export function carried(
  posting: Posting,
  stockIds: ReadonlyMap<string, unknown>,
  inBook: TransactionView | undefined,
): Posting {
  const isOfStock = ({ accountId }: { accountId: string }): boolean => stockIds.has(accountId);
  if (!posting.legs.some(isOfStock) || inBook?.entries.some(isOfStock)) return posting;
  const legs = posting.legs.map((leg) =>
    isOfStock(leg) ? { ...leg, accountId: carriedOver(leg.accountId) } : leg,
  );
  return { ...posting, legs };
}
