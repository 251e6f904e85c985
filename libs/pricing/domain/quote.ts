import {
  type Aggregate,
  fitsLimits,
  type Instant,
  INTEGER_DIGITS,
  Money,
  ok,
  own,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import type { Breakdown, PriceQuoted, QuotePosted, QuoteTerms } from './events';

export interface Quote {
  readonly terms: QuoteTerms;
  readonly transactionId: string | null;
}

export const Quote: Aggregate<Quote | null, PriceQuoted | QuotePosted> = {
  category: 'quote',
  initial: null,
  uncached: true,

  evolve: (quote, { type, data }) =>
    type === 'PriceQuoted'
      ? { terms: data, transactionId: null }
      : { ...present(quote, 'the quote'), transactionId: data.transactionId },
};

/** Refuses a breakdown that the ledger could not take. */
export function checkPostable(breakdown: Breakdown): Result<Breakdown> {
  const amounts = leafMovements(breakdown, '', {}).map(({ amount }) => amount);
  const total = breakdown.amount ? [Money.fromJSON(breakdown.amount)] : [];
  return checkDigits([...total, ...amounts], 'The quote').map(() => breakdown);
}

function checkDigits(amounts: readonly Money[], name: string): Result<undefined> {
  return amounts.every(({ amount }) => fitsLimits(amount))
    ? ok()
    : refuse(
        'INVALID_AMOUNT',
        `${name} has an amount of more than ${INTEGER_DIGITS} digits before the point.`,
      );
}

export interface QuoteAccounts {
  readonly debitAccountId: string;
  readonly creditAccountId: string;
  readonly componentAccounts?: Readonly<Record<string, string>>;
}

/** What one account gets of a quote: a credit above zero, a debit below. */
export interface Movement {
  readonly accountId: string;
  readonly amount: Money;
  /** The leaf that it comes from; left out for the total. */
  readonly component?: string;
}

/** The total first, then the leaves in the order of the breakdown. */
export function decideMovements(
  { terms, transactionId }: Quote,
  accounts: QuoteAccounts,
  now: Instant,
): Result<Movement[]> {
  const { quoteId, expiresAt, breakdown } = terms;
  const name = `The quote ${quoted(quoteId)}`;
  if (transactionId !== null)
    return refuse('QUOTE_ALREADY_POSTED', `${name} was posted as the transaction ${quoted(transactionId)}.`);
  if (expiresAt !== null && expiresAt <= now)
    return refuse('QUOTE_EXPIRED', `${name} expired at ${expiresAt}.`);

  const total = breakdown.amount
    ? [{ accountId: accounts.debitAccountId, amount: Money.fromJSON(breakdown.amount).negated() }]
    : [];
  const leaves = leafMovements(breakdown, accounts.creditAccountId, accounts.componentAccounts ?? {});
  const movements = [...total, ...leaves].filter(({ amount }) => !amount.amount.isZero());
  if (movements.length === 0)
    return refuse('INVALID_AMOUNT', `${name} has nothing to post: every line is zero.`);
  return checkDigits(
    movements.map(({ amount }) => amount),
    name,
  ).map(() => movements);
}

/** One for each account and side, for a quote with more lines than a transaction has room for. */
export function mergedMovements(movements: readonly Movement[]): Movement[] {
  const merged = new Map<string, Movement>();
  for (const { accountId, amount } of movements) {
    const key = `${amount.amount.isNegative() ? '-' : '+'}${accountId}`;
    merged.set(key, { accountId, amount: merged.get(key)?.amount.plus(amount) ?? amount });
  }
  return [...merged.values()];
}

function leafMovements(
  { name, amount, children }: Breakdown,
  inherited: string,
  accounts: Readonly<Record<string, string>>,
): Movement[] {
  const accountId = own(accounts, name) ?? inherited;
  if (children.length > 0) return children.flatMap((child) => leafMovements(child, accountId, accounts));
  return amount ? [{ accountId, amount: Money.fromJSON(amount), component: name }] : [];
}
