// Lists movements, from the events of every release: it reads the stock as it stood just before each.
import { amounts, isTemporal, movementFactsOf, type MovementType, valueIn } from '@daybook/inventory';
import { latestOf } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import { type EntryDocument, inventoryEntries, movements, stockAccounts, stocks } from './collections';
import type { Cause } from './project-stock';

const { plus, minus, negated } = amounts;

interface Part {
  readonly location: string | undefined;
  /** Signed. */
  readonly quantity: string;
  /** Left out where the event's whole value falls to its one part. */
  readonly value?: string;
}

interface Moved {
  readonly type: MovementType;
  readonly parts: readonly Part[];
}

/** Gives the type of the movement, if the event is one. The contents of a package take that of the one before. */
export async function projectMovement(
  event: Cause,
  previous: MovementType | undefined,
  documents: Documents,
): Promise<MovementType | undefined> {
  const { position, recordedAt } = event;
  const { productId } = event.data;
  const entry = await documents.require(inventoryEntries, productId);
  const moved = await movedBy(event, entry, previous, documents);
  if (!moved || moved.parts.length === 0) return undefined;
  const { appliesAt = recordedAt, valuation } = movementFactsOf(event);
  const gain = valuation && valueIn(valuation);
  const { costing } = entry;
  moved.parts.forEach(({ location, quantity, value = gain }, part) =>
    documents.put(movements, {
      id: `${position}.${part}`,
      position,
      part,
      type: moved.type,
      productId,
      location,
      quantity,
      appliesAt,
      ...(costing && { value, currency: costing.currency, stockAccountId: costing.stockAccountId }),
      transactionId: valuation?.transactionId,
    }),
  );
  documents.put(inventoryEntries, {
    ...entry,
    movedAt: latestOf(entry.movedAt ?? appliesAt, appliesAt),
    costing: costing && { ...costing, value: plus(costing.value, gain ?? '0') },
  });
  if (costing)
    await documents.update(stockAccounts, costing.stockAccountId, ({ value }) => ({
      value: plus(value, gain ?? '0'),
    }));
  return moved.type;
}

async function movedBy(
  event: Cause,
  entry: EntryDocument,
  previous: MovementType | undefined,
  documents: Documents,
): Promise<Moved | undefined> {
  const { type, data } = event;
  const shares = movementFactsOf(event).valuation?.shares;
  /** What is in stock of each, or the quantity given, summed by location. */
  const partsOf = async (
    goods: readonly { instanceId: string; quantity?: string }[],
  ): Promise<Required<Part>[]> => {
    const byLocation = new Map<string | undefined, Required<Part>>();
    for (const [index, { instanceId, quantity: given }] of goods.entries()) {
      const { location, quantity: all } = await documents.require(stocks, instanceId);
      const { quantity = '0', value = '0' } = byLocation.get(location) ?? {};
      byLocation.set(location, {
        location,
        quantity: plus(quantity, given ?? all),
        value: plus(value, shares?.[index] ?? '0'),
      });
    }
    return [...byLocation.values()].filter(({ quantity }) => quantity !== '0');
  };
  const leaving = (parts: readonly Required<Part>[]): Part[] =>
    parts.map(({ location, quantity, value }) => ({
      location,
      quantity: negated(quantity),
      value: negated(value),
    }));
  const move = (from: readonly Required<Part>[], to: string | undefined): Moved => {
    const arriving = { location: to, quantity: amounts.total(from.map(({ quantity }) => quantity)) };
    const parts = from.length === 0 ? [] : [...leaving(from), arriving];
    return { type: 'MOVE', parts: parts.map((part) => ({ ...part, value: '0' })) };
  };
  const whole = (instanceIds: readonly string[]): { instanceId: string }[] =>
    instanceIds.map((instanceId) => ({ instanceId }));

  switch (type) {
    case 'InstanceAdded':
      return { type: 'RECEIPT', parts: [{ location: data.location, quantity: data.quantity }] };
    case 'InstanceUpdated': {
      if (data.quantity === undefined) return undefined;
      const { location, quantity } = await documents.require(stocks, data.instanceId);
      return { type: 'ADJUSTMENT', parts: [{ location, quantity: minus(data.quantity, quantity) }] };
    }
    case 'InstanceRemoved': {
      if (data.cause === 'FULFILLED') return undefined;
      const parts = await partsOf(whole(data.instanceIds));
      if (data.cause === 'RECEIPT_UNDONE')
        return { type: 'RECEIPT', parts: leaving(parts).map((part) => ({ ...part, value: undefined })) };
      return {
        type: (data.cause === 'PACKAGE_REMOVED' ? previous : undefined) ?? 'ADJUSTMENT',
        parts: leaving(parts),
      };
    }
    case 'LockFulfilled':
      return isTemporal(entry.product)
        ? undefined
        : { type: 'ISSUE', parts: leaving(await partsOf(data.shipments ?? [])) };
    case 'GoodsReturned': {
      const goods = data.parts.flatMap(({ restockedAs, quantity }) =>
        restockedAs === undefined ? [] : { instanceId: restockedAs, quantity },
      );
      return { type: 'RETURN', parts: await partsOf(goods) };
    }
    case 'InstanceSplit':
      return move(await partsOf([{ instanceId: data.from, quantity: data.quantity }]), data.location);
    case 'InstanceMoved':
      return move(await partsOf(whole(data.instanceIds)), data.to);
    case 'CostingStarted':
    case 'StockRevalued':
      return data.valuation && { type: 'REVALUATION', parts: [{ location: undefined, quantity: '0' }] };
    default:
      return undefined;
  }
}
