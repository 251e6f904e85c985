// Numbers an invoice or a credit note, and posts its money.
import {
  captureHold,
  checkOpenPeriod,
  type EntryRequest,
  postTransaction,
  type TransactionView,
} from '@daybook/accounting';
import type { Session } from '@daybook/contract';
import {
  Decimal,
  type Instant,
  type JsonObject,
  Money,
  ok,
  present,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { InvoiceEvent } from '../domain/events';
import { creditsOf, type InvoiceFigures, InvoiceNumbers, SEQUENCE } from '../domain/invoice';
import type { Order } from '../domain/order';
import { changeOrder } from './change';
import { CONTROLLER } from './open';

/** What an invoice shares with the postings of its goods, which come before it. */
export interface Heading {
  readonly number: number;
  readonly appliesAt: Instant;
  readonly metadata: JsonObject;
}

export interface Issued {
  readonly order: Order;
  readonly event: InvoiceEvent;
}

export async function nextHeading(
  session: Session,
  { terms: { orderId, metadata } }: Order,
  appliesAt = session.now,
): Promise<Result<Heading>> {
  if (appliesAt > session.now)
    return refuse('INVALID_MOVEMENT', `An invoice cannot apply at ${appliesAt}, which is still to come.`);
  const number = (await session.load(InvoiceNumbers, SEQUENCE)) + 1;
  const heading = { number, appliesAt, metadata: { ...metadata, orderId, invoice: number } };
  return (await checkOpenPeriod(session, appliesAt)).map(() => heading);
}

export async function issue(
  session: Session,
  before: Order,
  type: InvoiceEvent['type'],
  heading: Heading,
  figures: InvoiceFigures,
): Promise<Result<Issued>> {
  const posted = await (type === 'InvoiceIssued' ? postSale : postReturn)(session, before, heading, figures);
  if (!posted.ok) return posted;
  const { orderId, currency, customerAccountId } = before.terms;
  const { number, appliesAt } = heading;
  const transactionId = posted.value?.id ?? null;
  const event = {
    type,
    data: { number, orderId, currency, customerAccountId, transactionId, appliesAt, ...figures },
  };
  return (await changeOrder(session, before, event)).map((order) => ({ order, event }));
}

type Posted = Promise<Result<TransactionView | undefined>>;

async function postSale(
  session: Session,
  { terms }: Order,
  { appliesAt, metadata }: Heading,
  figures: InvoiceFigures,
): Posted {
  const entries = creditsOf(terms, figures).map(([accountId, amount]) =>
    entryOf(accountId, amount, terms.currency),
  );
  const sale = { type: 'SALE', appliesAt, metadata, controller: CONTROLLER, entries };
  if (figures.total === '0') return entries.length === 0 ? ok(undefined) : postTransaction(session, sale);
  const amount = new Money(new Decimal(figures.total), terms.currency);
  const holdId = present(terms.holdId, "the order's hold");
  return captureHold(
    session,
    { holdId, amount, keepRest: true, controller: CONTROLLER, tab: terms.orderId },
    () => sale,
  );
}

async function postReturn(
  session: Session,
  { terms }: Order,
  { appliesAt, metadata }: Heading,
  figures: InvoiceFigures,
): Posted {
  const { orderId, customerAccountId, currency } = terms;
  const entries = creditsOf(terms, figures).map(([accountId, amount]) =>
    entryOf(accountId, amount.negated(), currency),
  );
  if (figures.total !== '0')
    entries.unshift({ ...entryOf(customerAccountId, new Decimal(figures.total), currency), tab: orderId });
  return entries.length === 0
    ? ok(undefined)
    : postTransaction(session, { type: 'SALE_RETURN', appliesAt, metadata, controller: CONTROLLER, entries });
}

function entryOf(accountId: string, signed: Decimal, currency: string): EntryRequest {
  return {
    accountId,
    type: signed.isNegative() ? 'DEBIT' : 'CREDIT',
    amount: new Money(signed.abs(), currency),
  };
}
