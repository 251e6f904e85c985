// What a lock shows of its shipments: one row for each instance.
import { Money, type MoneyJson, moneyJson } from '@daybook/kernel';
import { plus } from '../amounts';
import type { GoodsReturned, LockFulfilled } from '../events';

/** Only a lock that waits can ship more instances than this. The earliest rows are then no longer shown. */
const MAX_ROWS = 5000;

export interface ShippedGoods {
  readonly instanceId: string;
  readonly quantity: string;
  readonly returned: string;
  /** What it left at. */
  readonly cost?: MoneyJson;
}

export function withShipments(
  rows: readonly ShippedGoods[],
  { data }: LockFulfilled,
): readonly ShippedGoods[] {
  const { shipments = [], valuation } = data;
  const unlisted = new Map(
    shipments.map(({ instanceId, quantity }, index): [string, ShippedGoods] => {
      const cost = valuation && moneyJson(valuation.shares?.[index] ?? '0', valuation.value.currency);
      return [instanceId, { instanceId, quantity, returned: '0', cost }];
    }),
  );
  const grown = rows.map((row) => {
    const more = unlisted.get(row.instanceId);
    if (!more) return row;
    unlisted.delete(row.instanceId);
    const cost =
      row.cost && more.cost ? Money.fromJSON(row.cost).plus(Money.fromJSON(more.cost)).toJSON() : more.cost;
    return { ...row, quantity: plus(row.quantity, more.quantity), cost };
  });
  return [...grown, ...unlisted.values()].slice(-MAX_ROWS);
}

export function withReturns(rows: readonly ShippedGoods[], { data }: GoodsReturned): readonly ShippedGoods[] {
  const returned = new Map<string, string>();
  for (const { instanceId, quantity } of data.parts)
    returned.set(instanceId, plus(returned.get(instanceId) ?? '0', quantity));
  return rows.map((row) => {
    const quantity = returned.get(row.instanceId);
    return quantity === undefined ? row : { ...row, returned: plus(row.returned, quantity) };
  });
}
