import type { Session } from '@daybook/contract';
import {
  type Instant,
  type JsonObject,
  moneyJson,
  type MoneyJson,
  ok,
  present,
  type Quantity,
  quoted,
  type Result,
} from '@daybook/kernel';
import { plus, total } from '../domain/amounts';
import { type Entry, instanceIn } from '../domain/entry/state';
import type { InventoryEvent } from '../domain/events';
import type { InstanceFacts, ReturnedPart } from '../domain/facts';
import { factsOf, withChanges } from '../domain/instances/instance';
import { amountOf } from '../domain/products/product';
import { mappingOf } from '../domain/resources/mapping';
import { type Parcel, Parcels } from '../domain/returns/parcels';
import {
  checkHadLeft,
  checkRestockable,
  type Comeback,
  decideComebacks,
  decideRestocking,
  notReturnable,
} from '../domain/returns/returning';
import { InstanceOrigin, Revision, revisionIdOf } from '../domain/streams';
import { instanceView, type InstanceView } from '../views/instance';
import { change } from './door';
import { checkLocation } from './load';
import { newResource } from './mapping';
import { findLock, type LockRef, openEntry } from './open';

const STEPS_PER_INSTANCE = 40;

export interface ReturnRequest extends LockRef {
  /** All that is out by default. */
  readonly quantity?: Quantity;
  /** Only what this instance shipped. */
  readonly instanceId?: string;
  readonly location?: string;
  readonly available?: boolean;
  /** `false` counts the goods as returned, but leaves stock and value alone. */
  readonly restock?: boolean;
  readonly appliesAt?: Instant;
  /** For the stock posting. */
  readonly metadata?: JsonObject;
}

export interface Returned {
  readonly quantity: string;
  readonly instances: readonly InstanceView[];
  /** Of what came back into stock; null without costing. */
  readonly cost: MoneyJson | null;
  readonly transactionId: string | null;
}

interface Restocked {
  readonly parts: readonly ReturnedPart[];
  readonly instances: readonly InstanceFacts[];
}

export async function returnGoods(session: Session, request: ReturnRequest): Promise<Result<Returned>> {
  const { lockId, instanceId, appliesAt, metadata } = request;
  const origin = await findLock(session, request);
  if (!origin.ok) return origin;
  const { productId, terms, isBooking } = origin.value;
  const opened = await openEntry(session, productId, request.expectedVersion);
  if (!opened.ok) return opened;
  if (isBooking)
    return notReturnable(`The lock ${quoted(lockId)} is a booking. Release it to free its slots.`);
  const place = await checkLocation(session, request.location);
  if (!place.ok) return place;

  const entry = opened.value;
  const parcels = await session.load(Parcels, lockId);
  const comebacks = amountOf(entry.product, request.quantity).flatMap((quantity) =>
    decideComebacks(entry, terms, parcels, { quantity, instanceId }, session.budget),
  );
  if (!comebacks.ok) return comebacks;
  const dated = checkHadLeft(comebacks.value, appliesAt ?? session.now);
  if (!dated.ok) return dated;
  const restocked =
    request.restock === false
      ? ok({ parts: comebacks.value.map(({ part }) => part), instances: [] })
      : await restock(session, entry, comebacks.value, request.location);
  if (!restocked.ok) return restocked;

  const { parts, instances } = restocked.value;
  const events = instances.flatMap((facts): InventoryEvent[] => [
    { type: 'InstanceReturned', data: { productId, ...facts, appliesAt } },
    ...(request.available === false ? [] : [mappingOf(entry, facts.instanceId, newResource(session, entry))]),
  ]);
  events.push({ type: 'GoodsReturned', data: { productId, lockId, owner: terms.owner, parts } });
  return (await change(session, entry, events, { appliesAt, metadata })).map(
    ({ entry: after, valuation }) => ({
      quantity: total(parts.map(({ quantity }) => quantity)),
      instances: instances.map((facts) => instanceView(after.product, instanceIn(after, facts.instanceId))),
      cost: valuation?.value ?? (after.costing ? moneyJson('0', after.costing.currency) : null),
      transactionId: valuation?.transactionId ?? null,
    }),
  );
}

/** Parcels that left one instance in the same state come back as one. */
async function restock(
  session: Session,
  entry: Entry,
  comebacks: readonly Comeback[],
  chosen: string | undefined,
): Promise<Result<Restocked>> {
  const arriving = new Map<string, InstanceFacts>();
  const parts: ReturnedPart[] = [];
  for (const { parcel, part } of comebacks) {
    const location = chosen ?? parcel.location;
    const key = JSON.stringify([parcel.instanceId, parcel.revision, location]);
    const facts = arriving.get(key) ?? {
      ...(await factsWhenShipped(session, parcel)),
      instanceId: session.newId(InstanceOrigin),
      quantity: '0',
      location,
    };
    const allowed = checkRestockable(entry, parcel, facts);
    if (!allowed.ok) return allowed;
    arriving.set(key, { ...facts, quantity: plus(facts.quantity, part.quantity) });
    parts.push({ ...part, restockedAs: facts.instanceId });
  }
  return decideRestocking(entry, [...arriving.values()]).map((instances) => ({ parts, instances }));
}

async function factsWhenShipped(session: Session, { instanceId, revision }: Parcel): Promise<InstanceFacts> {
  session.budget.spend(STEPS_PER_INSTANCE);
  const facts = factsOf(present(await session.load(InstanceOrigin, instanceId), 'the instance').data);
  if (revision === undefined) return facts;
  return withChanges(
    facts,
    present(await session.load(Revision, revisionIdOf(instanceId, revision)), 'the revision'),
  );
}
