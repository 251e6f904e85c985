import type { MoneyJson } from '../api/views';
import { differenceOf } from '../ui/exact';

/** The balance after each of the entries, which are newest first, and lastly the one before them all. */
export function balancesBack(
  latest: MoneyJson,
  entries: readonly { readonly amount: MoneyJson }[],
): MoneyJson[] {
  const balances = [latest];
  let balance = latest;
  for (const { amount } of entries) {
    balance = { ...balance, amount: differenceOf(balance.amount, amount.amount) };
    balances.push(balance);
  }
  return balances;
}
