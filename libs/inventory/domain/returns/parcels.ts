import { type Aggregate, type Instant, present, SortedMap } from '@daybook/kernel';
import { minus } from '../amounts';
import type { GoodsReturned, LockFulfilled } from '../events';
import { type Row, snapshotOf } from '../rows';

/** What one fulfilment took from one instance, less what has come back. */
export interface Parcel {
  /** From 1, in the order of leaving. */
  readonly number: number;
  readonly instanceId: string;
  readonly quantity: string;
  readonly leftAt: Instant;
  readonly location?: string;
  readonly revision?: number;
  readonly cost?: string;
  /** The account that was debited. */
  readonly accountId?: string;
}

export interface Parcels {
  readonly count: number;
  readonly out: SortedMap<number, Parcel>;
  readonly byInstance: SortedMap<readonly [instanceId: string, number: number], true>;
}

interface Rows {
  count: number;
  parcel: Parcel;
}

/** So few are read again faster than they would be worth keeping. */
const FEW_PARCELS = 2;

const NONE: Parcels = { count: 0, out: SortedMap.of(), byInstance: SortedMap.of() };

/** What one lock has shipped, under the lock's id. It outlasts the lock, and so stands apart from the entry. */
export const Parcels: Aggregate<Parcels, LockFulfilled | GoodsReturned> = {
  category: 'parcels',
  initial: NONE,
  uncached: true,
  cachedIf: ({ count }) => count > FEW_PARCELS,
  evolve: (state, event, recordedAt) =>
    event.type === 'LockFulfilled' ? shipped(state, event, recordedAt) : returned(state, event),
  weigh: ({ out }) => 2 + out.size,
  snapshot: snapshotOf<Parcels, Rows>({
    version: 1,
    empty: NONE,
    *toRows({ count, out }): Generator<Row<Rows>> {
      yield ['count', count];
      for (const parcel of out.values()) yield ['parcel', parcel];
    },
    withSlice: (state, all) => withParcels(state, all('count')[0] ?? state.count, all('parcel')),
  }),
};

/** The last shipped first. */
export function* parcelsOut({ out, byInstance }: Parcels, instanceId: string | undefined): Generator<Parcel> {
  if (instanceId === undefined) {
    for (const [, parcel] of out.entriesReversed()) yield parcel;
    return;
  }
  for (const [[shippedId, number]] of byInstance.entriesReversed([instanceId, Infinity])) {
    if (shippedId !== instanceId) return;
    yield present(out.get(number), 'the parcel');
  }
}

function shipped(state: Parcels, { data }: LockFulfilled, recordedAt: Instant): Parcels {
  const { shipments = [], appliesAt = recordedAt, valuation } = data;
  const parcels = shipments.map(({ instanceId, quantity, location = data.location, revision }, index) => ({
    number: state.count + index + 1,
    instanceId,
    quantity,
    leftAt: appliesAt,
    location: location ?? undefined,
    revision,
    cost: valuation?.shares?.[index],
    accountId: valuation?.accountId,
  }));
  return withParcels(state, state.count + parcels.length, parcels);
}

function returned({ count, out, byInstance }: Parcels, { data }: GoodsReturned): Parcels {
  for (const { parcel: number, instanceId, quantity, cost = '0' } of data.parts) {
    const before = present(out.get(number), 'the parcel');
    if (before.quantity === quantity) {
      [out, byInstance] = [out.without(number), byInstance.without([instanceId, number])];
    } else {
      const rest = {
        quantity: minus(before.quantity, quantity),
        cost: before.cost && minus(before.cost, cost),
      };
      out = out.with(number, { ...before, ...rest });
    }
  }
  return { count, out, byInstance };
}

function withParcels({ out, byInstance }: Parcels, count: number, parcels: readonly Parcel[]): Parcels {
  return {
    count,
    out: out.withAll(parcels.map((parcel) => [parcel.number, parcel])),
    byInstance: byInstance.withAll(parcels.map(({ instanceId, number }) => [[instanceId, number], true])),
  };
}
