// What can be done with a lock, by a command or by a module above.
import type { Session } from '@daybook/contract';
import {
  type Instant,
  jsonBytes,
  type JsonObject,
  Money,
  type MoneyJson,
  ok,
  type Quantity,
  type Result,
} from '@daybook/kernel';
import { notCosted } from '../domain/costing/valuation';
import { type Entry, instanceIn } from '../domain/entry/state';
import type { LockChange, ResourceLocked } from '../domain/events';
import { decideFulfilment } from '../domain/locks/fulfilment';
import { type Lock, notActive } from '../domain/locks/lock';
import { decideExtension, decideLock, type LockRequest, type Term } from '../domain/locks/locking';
import { outcomeOf } from '../domain/locks/outcome';
import { decideRelease, type Release } from '../domain/locks/release';
import { Parcels } from '../domain/returns/parcels';
import { inventoryEvents, LockOrigin } from '../domain/streams';
import { lockView, type LockView } from '../views/lock';
import { allowanceOf } from './allowance';
import { change, type Changed, record } from './door';
import { checkLocation, loadPast } from './load';
import { findLock, liveLock, type LockRef, openEntry, openEntryOf, type OpenLock, openLock } from './open';
import { checkShippableWith, removalOf, removeContents } from './packages';
import { foresee, foreseeAfter, serveAhead } from './waiting';

const SMALL_CRITERIA_BYTES = 1024;
const BLOCKADES_READ_PER_STEP = 4;
const STEPS_PER_SHIPMENT = 20;
const STEPS_PER_SHOWN_ROW = 2;

/** A lock as a step has left it, even if that ended it. */
export interface ChangedLock {
  readonly entry: Entry;
  readonly lock: Lock;
}

export interface NewLock extends LockRequest {
  readonly id?: string;
  readonly productId: string;
  readonly expectedVersion?: number;
  /** The `metadata` of its later fulfilments. A package that could not leave with that is refused now. */
  readonly issueMetadata?: JsonObject;
}

export interface Issue extends LockRef {
  /** All that is held by default. */
  readonly quantity?: Quantity;
  readonly debitAccountId?: string;
  readonly appliesAt?: Instant;
  /** For the stock postings. */
  readonly metadata?: JsonObject;
}

export async function takeLock(session: Session, request: NewLock): Promise<Result<ChangedLock>> {
  const { now, budget } = session;
  const opened = await openEntry(session, request.productId, request.expectedVersion);
  if (!opened.ok) return opened;
  const id =
    request.id === undefined
      ? ok(session.newId(LockOrigin, Parcels))
      : await session.claimId(LockOrigin, request.id);
  if (!id.ok) return id;
  const place = await checkLocation(session, request.location);
  if (!place.ok) return place;
  const ahead = await foresee(session, opened.value);
  if (!ahead.ok) return ahead;
  const past = await loadPast(session, opened.value, request.slots);
  const decided = decideLock(ahead.value.entry, id.value, request, { now, budget, past });
  if (!decided.ok) return decided;
  if (request.issueMetadata) {
    const taken = decided.value.data.blockades.map(({ instanceId }) => instanceIn(opened.value, instanceId));
    const shippable = await checkShippableWith(session, taken, request.issueMetadata);
    if (!shippable.ok) return shippable;
  }
  const event = withAffordableCriteria(session, decided.value);
  const entry = await record(session, opened.value, [event]);
  foreseeAfter(entry, ahead.value, event, now);
  return liveLock(entry, { lockId: id.value, controller: request.controller });
}

/** Zero for both once it has ended. */
export async function lockAmounts(
  session: Session,
  ref: LockRef,
): Promise<Result<Pick<Lock, 'held' | 'waitingFor'>>> {
  const opened = await openEntryOf(session, ref);
  if (!opened.ok) return opened;
  const isWaiting = opened.value.locks.get(ref.lockId)?.status === 'WAITING';
  const ahead = isWaiting ? await foresee(session, opened.value) : ok({ entry: opened.value });
  return ahead.map(({ entry }) => {
    const { held = '0', waitingFor = '0' } = entry.locks.get(ref.lockId) ?? {};
    return { held, waitingFor };
  });
}

export async function extendLock(session: Session, request: LockRef & Term): Promise<Result<ChangedLock>> {
  const opened = await openLock(session, request);
  if (!opened.ok) return opened;
  const { entry, lock } = opened.value;
  return changeLock(session, opened.value, decideExtension(entry, lock, request, session.now));
}

/** From now on the lock lasts until it is released. One that has ended stays so. */
export async function keepLock(session: Session, ref: LockRef): Promise<Result<unknown>> {
  const entry = await openEntryOf(session, ref);
  if (!entry.ok || entry.value.locks.get(ref.lockId)?.expiresAt === undefined) return entry;
  const opened = liveLock(entry.value, ref);
  if (!opened.ok) return opened;
  const { lockId, owner } = opened.value.lock;
  const data = { productId: entry.value.product.productId, lockId, owner };
  return changeLock(session, opened.value, ok({ type: 'LockKept', data }));
}

export async function releaseLock(
  session: Session,
  request: LockRef & Release,
): Promise<Result<ChangedLock>> {
  const entry = await openEntryOf(session, request);
  if (!entry.ok) return entry;
  const opened = entry.value.locks.has(request.lockId)
    ? liveLock(entry.value, request)
    : await recall(session, entry.value, request);
  if (!opened.ok) return opened;
  const { lock } = opened.value;
  session.budget.owe(Math.floor(lock.blockades.length / BLOCKADES_READ_PER_STEP));
  return changeLock(session, opened.value, decideRelease(opened.value.entry, lock, request));
}

/** Gives what the goods cost, with the contents of packages. */
export async function fulfilLock(
  session: Session,
  issue: Issue,
): Promise<Result<ChangedLock & { readonly cost: MoneyJson | null }>> {
  const { debitAccountId: accountId, appliesAt, metadata } = issue;
  const waiting = await openLock(session, issue);
  if (!waiting.ok) return waiting;
  const served = await serveAhead(session, waiting.value.entry, issue.lockId);
  const opened = served.flatMap((entry) => liveLock(entry, issue));
  if (!opened.ok) return opened;
  const { entry, lock } = opened.value;
  const decided = decideFulfilment(entry, lock, issue.quantity, session.now);
  if (!decided.ok) return decided;

  const { restatements, fulfilment, emptied } = decided.value;
  session.budget.spend(
    STEPS_PER_SHIPMENT * (fulfilment.data.shipments?.length ?? 0) + (lock.shipped.length >> 4),
  );
  const instances = emptied.map((instanceId) => instanceIn(entry, instanceId));
  if (accountId !== undefined && !entry.costing && !instances.some(({ contents }) => contents))
    return notCosted(entry.product.productId);
  const removal = instances.length === 0 ? [] : [removalOf({ entry, instances }, 'FULFILLED')];
  const terms = { accountId, appliesAt, metadata, reason: lock.reason };
  const changed = await change(session, entry, [...restatements, fulfilment, ...removal], terms);
  if (!changed.ok) return changed;
  const { entry: after, valuation } = changed.value;
  return (await removeContents(session, instances, terms)).map((contents) => ({
    entry: after,
    lock:
      after.locks.get(lock.lockId) ??
      outcomeOf(lock, { ...fulfilment, data: { ...fulfilment.data, valuation } }).lock,
    cost: costOf([changed.value, ...contents]),
  }));
}

/** Null without costing, and where no one currency can tell it. */
function costOf(issues: readonly Changed[]): MoneyJson | null {
  const values = issues.flatMap(({ valuation }) => (valuation ? Money.fromJSON(valuation.value) : []));
  return new Set(values.map(({ currency }) => currency)).size === 1
    ? values
        .reduce((sum, value) => sum.plus(value))
        .negated()
        .toJSON()
    : null;
}

export function viewOfLock({ budget }: Session, { entry, lock }: ChangedLock): LockView {
  budget.spend(STEPS_PER_SHOWN_ROW * (lock.blockades.length + lock.shipped.length));
  return lockView(entry.product, lock, (instanceId) => entry.instances.get(instanceId)?.location);
}

async function changeLock(
  session: Session,
  { entry, lock }: OpenLock,
  decision: Result<LockChange>,
): Promise<Result<ChangedLock>> {
  if (!decision.ok) return decision;
  const after = await record(session, entry, [decision.value]);
  return ok({ entry: after, lock: after.locks.get(lock.lockId) ?? outcomeOf(lock, decision.value).lock });
}

/** Brings a booking back from the archive. */
async function recall(session: Session, entry: Entry, ref: LockRef): Promise<Result<OpenLock>> {
  const origin = await findLock(session, ref);
  if (!origin.ok) return origin;
  const { productId, terms, startedAt, archived } = origin.value;
  if (!archived) return notActive(ref.lockId);
  const { criteria, slots, ...kept } = terms;
  const data = { productId, ...kept, startedAt, month: archived.month, blockades: archived.blockades };
  return liveLock(await record(session, entry, [{ type: 'BookingRecalled', data }]), ref);
}

/** Criteria may be far larger than a commit, and a lock that has all its stock is good without them. */
function withAffordableCriteria(session: Session, event: ResourceLocked): ResourceLocked {
  const { criteria, waitingFor } = event.data;
  if (!criteria || waitingFor !== undefined) return event;
  const allowance = allowanceOf(session);
  const bytes = jsonBytes(criteria, allowance.criteriaBytes);
  const crowdsCommit =
    bytes > SMALL_CRITERIA_BYTES &&
    session.bytesOf(inventoryEvents, [event]) > session.bytesLeft - allowance.criteriaBytes;
  if (bytes > allowance.criteriaBytes || crowdsCommit)
    return { ...event, data: { ...event.data, criteria: undefined, criteriaOmitted: true } };
  allowance.criteriaBytes -= bytes;
  return event;
}
