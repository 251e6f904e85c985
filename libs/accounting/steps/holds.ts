import type { Session } from '@daybook/contract';
import {
  Decimal,
  formatDecimal,
  type JsonObject,
  Money,
  notFound,
  ok,
  present,
  type Result,
} from '@daybook/kernel';
import type { HeldAmount, HoldEvent } from '../domain/events';
import { Hold, holdAt } from '../domain/hold';
import { allOf, checkChangeable, decideHold, endOf, partOf, type Term } from '../domain/holding';
import { accountingEvents } from '../domain/streams';
import { fundsHoldView, type FundsHoldView } from '../views/hold';
import type { TransactionView } from '../views/transaction';
import { compensateFirst } from './compensate';
import { loadAccount } from './load';
import { postTransaction, type TransactionRequest } from './post';

export interface HoldRequest extends Term {
  readonly id?: string;
  readonly accountId: string;
  readonly amount: Money;
  readonly metadata?: JsonObject;
  /** Keeps everyone else from changing it. */
  readonly controller?: string;
}

interface HoldChange {
  readonly holdId: string;
  readonly controller?: string;
}

interface HoldPart extends HoldChange {
  /** All that remains by default. */
  readonly amount?: Money;
}

export interface CaptureRequest extends HoldPart {
  readonly keepRest?: boolean;
  /** The tab that the debit is put on. */
  readonly tab?: string;
}

export async function holdFunds(session: Session, request: HoldRequest): Promise<Result<FundsHoldView>> {
  const { accountId, amount, metadata, controller } = request;
  const id = await session.claimId(Hold, request.id);
  if (!id.ok) return id;
  const end = endOf(request, session.now);
  if (!end.ok) return end;
  const compensated = await compensateFirst(session, accountId);
  if (!compensated.ok) return compensated;
  const terms = {
    holdId: id.value,
    accountId,
    amount: amount.toJSON(),
    expiresAt: end.value,
    metadata,
    controller,
  };
  const event = (await loadAccount(session, accountId)).flatMap((account) =>
    decideHold(account, terms, session.now),
  );
  return event.ok ? record(session, event.value) : event;
}

/** Posts the debit of the hold's account, and after it the entries of the transaction that `rest` gives. */
export async function captureHold(
  session: Session,
  request: CaptureRequest,
  rest: (amount: Money) => TransactionRequest,
): Promise<Result<TransactionView>> {
  const loaded = await loadPart(session, request);
  if (!loaded.ok) return loaded;
  const { hold, part } = loaded.value;
  const { accountId, controller } = hold;
  const amount = Money.fromJSON(part.amount);
  const transaction = rest(amount);
  const entries = [{ accountId, type: 'DEBIT', amount, tab: request.tab } as const, ...transaction.entries];
  const posted = await postTransaction(session, { controller, ...transaction, entries }, accountId);
  if (!posted.ok) return posted;
  const freed = request.keepRest ? '0' : formatDecimal(new Decimal(hold.remaining).minus(amount.amount));
  await record(session, { type: 'HoldCaptured', data: { ...part, transactionId: posted.value.id, freed } });
  return posted;
}

export async function releaseHold(session: Session, request: HoldPart): Promise<Result<FundsHoldView>> {
  const loaded = await loadPart(session, request);
  return loaded.ok ? record(session, { type: 'HoldReleased', data: loaded.value.part }) : loaded;
}

/** Without a `ttl` or an `expiresAt`, the hold no longer runs out. */
export async function extendHold(
  session: Session,
  request: HoldChange & Term,
): Promise<Result<FundsHoldView>> {
  const { holdId, controller } = request;
  const data = (await loadPart(session, { holdId, controller })).flatMap(({ part }) =>
    endOf(request, session.now).map((extendedTo) => ({ ...part, extendedTo })),
  );
  return data.ok ? record(session, { type: 'HoldExtended', data: data.value }) : data;
}

/** Records that the hold has run out, if it has and that is not recorded yet. */
export async function expireHold(session: Session, holdId: string): Promise<boolean> {
  const hold = await session.load(Hold, holdId);
  if (!hold || holdAt(hold, session.now).status === hold.status) return false;
  await record(session, { type: 'HoldExpired', data: allOf(hold) });
  return true;
}

async function loadPart(
  session: Session,
  { holdId, amount, controller }: HoldPart,
): Promise<Result<{ hold: Hold; part: HeldAmount }>> {
  const hold = await session.load(Hold, holdId);
  if (!hold) return notFound('hold', holdId);
  const account = await loadAccount(session, hold.accountId);
  return checkChangeable(hold, controller, session.now)
    .flatMap(() => account.flatMap((loaded) => partOf(hold, loaded, amount)))
    .map((part) => ({ hold, part }));
}

async function record(session: Session, event: HoldEvent): Promise<Result<FundsHoldView>> {
  await session.record(accountingEvents, [event]);
  return ok(fundsHoldView(present(await session.load(Hold, event.data.holdId), 'the hold'), session.now));
}
