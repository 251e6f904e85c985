import { exceeds, minus } from '../amounts';
import type { Goods } from '../costing/layers';
import { type Entry, instanceIn } from '../entry/state';
import type { InventoryEvent } from '../events';
import type { MovementFacts, MovementType } from '../facts';
import type { StockedInstance } from '../instances/instance';
import { isTemporal } from '../products/product';

export type MovementKind =
  | 'RECEIPT'
  | 'UNDONE_RECEIPT'
  | 'ISSUE'
  | 'RETURN'
  | 'SURPLUS'
  | 'LOSS'
  | 'OPENING'
  | 'REVALUATION'
  | 'SPLIT'
  | 'MOVE';

export const MOVEMENT_TYPE_OF: Readonly<Record<MovementKind, MovementType>> = {
  RECEIPT: 'RECEIPT',
  UNDONE_RECEIPT: 'RECEIPT',
  ISSUE: 'ISSUE',
  RETURN: 'RETURN',
  SURPLUS: 'ADJUSTMENT',
  LOSS: 'ADJUSTMENT',
  OPENING: 'REVALUATION',
  REVALUATION: 'REVALUATION',
  SPLIT: 'MOVE',
  MOVE: 'MOVE',
};

export interface MovedGoods extends Goods {
  /** As it was before. Undefined for one that is only arriving. */
  readonly instance?: StockedInstance;
  /** The id of the new instance that a part becomes. */
  readonly becomes?: string;
}

/** What an event does to the stock, seen before it happens. */
export interface Movement {
  readonly kind: MovementKind;
  /** One for each shipment, instance or returned part that the event lists. */
  readonly goods: readonly MovedGoods[];
}

/** Undefined for an event that moves neither stock nor value. */
export function movementOf(entry: Entry, { type, data }: InventoryEvent): Movement | undefined {
  const partOf = (instanceId: string, quantity?: string): MovedGoods => {
    const instance = instanceIn(entry, instanceId);
    return { order: instance.order, instanceId, quantity: quantity ?? instance.quantity, instance };
  };
  const moving = (kind: MovementKind, goods: readonly MovedGoods[]): Movement | undefined =>
    goods.some(({ quantity }) => quantity !== '0') ? { kind, goods } : undefined;

  switch (type) {
    case 'InstanceAdded':
      return moving('RECEIPT', [
        { order: entry.nextOrder, instanceId: data.instanceId, quantity: data.quantity },
      ]);
    case 'InstanceUpdated': {
      if (data.quantity === undefined) return undefined;
      const goods = partOf(data.instanceId);
      return exceeds(data.quantity, goods.quantity)
        ? moving('SURPLUS', [{ ...goods, quantity: minus(data.quantity, goods.quantity) }])
        : moving('LOSS', [{ ...goods, quantity: minus(goods.quantity, data.quantity) }]);
    }
    case 'InstanceRemoved':
      if (data.cause === 'FULFILLED') return undefined;
      return moving(
        data.cause === 'RECEIPT_UNDONE' ? 'UNDONE_RECEIPT' : 'LOSS',
        data.instanceIds.map((id) => partOf(id)),
      );
    case 'LockFulfilled':
      if (!data.shipments || isTemporal(entry.product)) return undefined;
      return moving(
        'ISSUE',
        data.shipments.map(({ instanceId, quantity }) => partOf(instanceId, quantity)),
      );
    case 'GoodsReturned':
      return moving(
        'RETURN',
        data.parts.flatMap(({ restockedAs, quantity }) =>
          restockedAs === undefined ? [] : partOf(restockedAs, quantity),
        ),
      );
    case 'InstanceSplit':
      return moving('SPLIT', [{ ...partOf(data.from, data.quantity), becomes: data.instanceId }]);
    case 'InstanceMoved':
      return moving(
        'MOVE',
        data.instanceIds.map((id) => partOf(id)),
      );
    case 'CostingStarted':
      return entry.onHand === '0' ? undefined : { kind: 'OPENING', goods: [] };
    case 'StockRevalued':
      return { kind: 'REVALUATION', goods: [] };
    default:
      return undefined;
  }
}

/** The date and value that an event records, if it is a movement. */
export function movementFactsOf({ data }: InventoryEvent): MovementFacts {
  return data as MovementFacts;
}

export function leaves({ kind }: Movement): boolean {
  return kind === 'ISSUE' || kind === 'LOSS' || kind === 'UNDONE_RECEIPT';
}

export function revalues({ kind }: Movement): boolean {
  return kind === 'OPENING' || kind === 'REVALUATION';
}
