import {
  type Aggregate,
  Decimal,
  formatDecimal,
  type Instant,
  invalid,
  Money,
  ok,
  present,
  quoted,
  refuse,
  type Result,
  ZERO,
} from '@daybook/kernel';
import { opposite, sideOf } from './entry';
import type {
  AccountChanges,
  AccountEvent,
  AccountOpened,
  AccountTerms,
  AccountUpdated,
  EntryEvent,
  HoldEvent,
} from './events';
import { heldAfter } from './hold';
import { NOTHING_UPCOMING, type Sides, type Upcoming, upcomingAt, upcomingUntil } from './upcoming';

/** One balance in one currency. It keeps sums, never its entries. */
export interface Account {
  readonly terms: AccountTerms;
  /** Over all posted entries, unsigned. */
  readonly posted: Sides;
  /** Its entries that do not apply yet. */
  readonly upcoming: Upcoming;
  /** Its holds, as debits to come that fall away when they run out. */
  readonly held: Upcoming;
  /** What alone may post to it, such as `stock`. */
  readonly controller: string | null;
}

type SidesRow = [debits: string, credits: string];
type ChangeRow = [kind: 'upcoming' | 'held', at: Instant, change: SidesRow];
type Rows = [[AccountTerms, string | null, SidesRow, SidesRow, SidesRow], ...ChangeRow[]];

const toRow = ({ DEBIT, CREDIT }: Sides): SidesRow => [formatDecimal(DEBIT), formatDecimal(CREDIT)];
const fromRow = ([debits, credits]: SidesRow): Sides => ({
  DEBIT: new Decimal(debits),
  CREDIT: new Decimal(credits),
});

export const Account: Aggregate<Account | null, AccountEvent | EntryEvent | HoldEvent> = {
  category: 'account',
  initial: null,

  evolve(state, event, recordedAt) {
    if (event.type === 'AccountOpened') {
      const posted = { DEBIT: ZERO, CREDIT: ZERO };
      return {
        terms: event.data,
        posted,
        upcoming: NOTHING_UPCOMING,
        held: NOTHING_UPCOMING,
        controller: null,
      };
    }
    const account = present(state, 'the account');
    switch (event.type) {
      case 'AccountDebited':
      case 'AccountCredited':
        return withEntry(account, event, recordedAt);
      case 'AccountUpdated':
        return { ...account, terms: { ...account.terms, ...event.data } };
      case 'AccountControlled':
        return { ...account, controller: event.data.controller };
      default:
        return { ...account, held: heldAfter(account.held, event, recordedAt) };
    }
  },

  weigh: (account) => 2 + (account ? account.upcoming.changes.size + account.held.changes.size : 0),

  snapshot: {
    version: 2,
    *toRows(state) {
      const account = present(state, 'the account');
      const { terms, controller, posted, upcoming, held } = account;
      yield [terms, controller, toRow(posted), toRow(upcoming.sums), toRow(held.sums)];
      for (const kind of ['upcoming', 'held'] as const)
        for (const [at, change] of account[kind].changes.entries()) yield [kind, at, toRow(change)];
    },
    fromRows(rows) {
      const [[terms, controller, posted, upcoming, held], ...changes] = rows as Rows;
      const restored = (sums: SidesRow): Upcoming => ({ ...NOTHING_UPCOMING, sums: fromRow(sums) });
      const account = {
        terms,
        posted: fromRow(posted),
        upcoming: restored(upcoming),
        held: restored(held),
        controller,
      };
      return withChanges(account, changes);
    },
    withRows: (account, rows) => withChanges(present(account, 'the account'), rows as ChangeRow[]),
  },
};

function withChanges(account: Account, rows: readonly ChangeRow[]): Account {
  const extended = (which: ChangeRow[0]): Upcoming => ({
    ...account[which],
    changes: account[which].changes.withAll(
      rows.filter(([kind]) => kind === which).map(([, at, row]) => [at, fromRow(row)]),
    ),
  });
  return { ...account, upcoming: extended('upcoming'), held: extended('held') };
}

export function withEntry(
  { terms, posted, upcoming: before, held, controller }: Account,
  entry: EntryEvent,
  now: Instant,
): Account {
  const { appliesAt, originalAppliesAt } = entry.data;
  const type = sideOf(entry);
  const amount = new Decimal(entry.data.amount.amount);
  let upcoming = upcomingAt(before, now);
  if (appliesAt > now) upcoming = upcomingUntil(upcoming, type, amount, appliesAt);
  if (originalAppliesAt) {
    // The original stops counting early, but a mirror that applies later must still hold back what the original takes.
    upcoming = upcomingUntil(upcoming, opposite(type), amount.negated(), originalAppliesAt);
    if (appliesAt === originalAppliesAt)
      upcoming = upcomingUntil(upcoming, type, amount.negated(), appliesAt);
  }
  const sums =
    type === 'DEBIT'
      ? { DEBIT: posted.DEBIT.plus(amount), CREDIT: posted.CREDIT }
      : { DEBIT: posted.DEBIT, CREDIT: posted.CREDIT.plus(amount) };
  return { terms, posted: sums, upcoming, held: upcomingAt(held, now), controller };
}

/** The sum of the holds that have not ended by then. */
export function heldAt({ held }: Account, at: Instant): Decimal {
  return upcomingAt(held, at).sums.DEBIT;
}

/** Refuses everyone but the controller of an account, hold or transaction that has one. */
export function checkControl(
  kind: string,
  id: string,
  controller: string | null | undefined,
  caller?: string,
): Result<undefined> {
  return !controller || controller === caller
    ? ok()
    : refuse(
        'CONTROLLED',
        `The ${kind} ${quoted(id)} belongs to its ${controller}, and changes only through that.`,
      );
}

export function isOffBalance({ terms }: Account): boolean {
  return terms.type === 'OFF_BALANCE';
}

export function hasLimits({ terms }: Account): boolean {
  return terms.minBalance !== null || terms.maxBalance !== null;
}

/** A balance that is already past a limit may still move back toward it. */
export function checkLimits(before: Account, after: Account, now: Instant): Result<undefined> {
  const { accountId, currency, minBalance, maxBalance } = after.terms;
  const [was, is] = [rangeOf(before, now), rangeOf(after, now)];
  const exceeded = (balance: Decimal, where: string, limit: string): Result<never> =>
    refuse(
      'BALANCE_LIMIT_EXCEEDED',
      `The account ${quoted(accountId)} would stand at ${new Money(balance, currency).toString()}, ${where} of ${limit}.`,
      { accountId, shortfall: new Money(balance.minus(limit).abs(), currency).toJSON() },
    );
  if (minBalance !== null && is.lowest.lessThan(minBalance) && is.lowest.lessThan(was.lowest)) {
    return exceeded(is.lowest, 'below its minimum', minBalance);
  }
  if (maxBalance !== null && is.highest.greaterThan(maxBalance) && is.highest.greaterThan(was.highest)) {
    return exceeded(is.highest, 'above its maximum', maxBalance);
  }
  return ok();
}

/** A hold, or an entry that does not apply yet, counts only where it moves the balance toward the limit. */
function rangeOf(account: Account, now: Instant): { lowest: Decimal; highest: Decimal } {
  const balance = account.posted.CREDIT.minus(account.posted.DEBIT);
  const { sums } = upcomingAt(account.upcoming, now);
  return {
    lowest: balance.minus(sums.CREDIT).minus(heldAt(account, now)),
    highest: balance.plus(sums.DEBIT),
  };
}

export function decideOpening(terms: AccountTerms): Result<AccountOpened[]> {
  return checkLimitOrder(terms).map(() => [{ type: 'AccountOpened', data: terms }]);
}

export function decideUpdate({ terms }: Account, changes: AccountChanges): Result<AccountUpdated[]> {
  const given: AccountChanges = Object.fromEntries(
    Object.entries<unknown>(changes).filter(([, value]) => value !== undefined),
  );
  if (Object.keys(given).length === 0) return ok([]);
  return checkLimitOrder({ ...terms, ...given }).map(() => [
    { type: 'AccountUpdated', data: { accountId: terms.accountId, ...given } },
  ]);
}

function checkLimitOrder({ minBalance, maxBalance }: AccountTerms): Result<undefined> {
  return minBalance !== null && maxBalance !== null && new Decimal(minBalance).greaterThan(maxBalance)
    ? invalid([
        {
          field: 'minBalance',
          message: `of ${minBalance} must not be above the maxBalance of ${maxBalance}`,
        },
      ])
    : ok();
}
