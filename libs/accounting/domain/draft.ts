import {
  type Budget,
  Decimal,
  formatDecimal,
  type Instant,
  Money,
  ok,
  present,
  refuse,
  type Result,
} from '@daybook/kernel';
import { type Account, checkControl, checkLimits, hasLimits, isOffBalance, withEntry } from './account';
import { canBeSettled, entryIdOf, type OpenEntry } from './entry';
import type {
  EntryEvent,
  EntryFacts,
  EntryType,
  PostingEvent,
  SettlementEvent,
  TransactionHeader,
} from './events';
import { OpenItems } from './open-items';
import { checkPeriod } from './periods';
import { NOTHING_UPCOMING } from './upcoming';

export const MAX_ENTRIES = 1000;
/** Every entry's view repeats the transaction's metadata. */
const MAX_INHERITED_METADATA_MIB = 16;

/** What a decision needs of the accounts that it touches. */
export interface Books {
  readonly now: Instant;
  readonly budget: Budget;
  readonly closedUntil: Instant | null;
  readonly accounts: ReadonlyMap<string, Account>;
  /** Of those among them that keep open items. */
  readonly openItems: ReadonlyMap<string, OpenItems>;
}

export interface NewEntry extends Pick<
  EntryFacts,
  'accountId' | 'validity' | 'metadata' | 'appliedTo' | 'reverses' | 'originalAppliesAt' | 'tab' | 'refunds'
> {
  readonly type: EntryType;
  readonly amount: Money;
}

/** How the accounts' limits bear on a transaction. */
export interface Limits {
  readonly withinLimits: boolean;
  /** The account that pays out of a hold. Its other holds do not count against that. */
  readonly payerId?: string;
}

/** A transaction that has been decided. */
export interface Posting {
  readonly header: TransactionHeader;
  readonly entries: readonly EntryEvent[];
  /** Of each entry, its own or older, that it settles or reopens. */
  readonly remainders: ReadonlyMap<string, string>;
  readonly events: readonly PostingEvent[];
}

/** A transaction in the making, in which each entry sees what the ones before it have settled. */
export class Draft {
  private readonly events: PostingEvent[];
  private readonly entries: EntryEvent[] = [];
  private readonly remainders = new Map<string, string>();
  /** Of the entries on the balance sheet, by currency. */
  private readonly sums = new Map<string, Decimal>();
  private openItems: Books['openItems'];

  constructor(
    readonly books: Books,
    readonly header: TransactionHeader,
  ) {
    this.events = [{ type: 'TransactionPosted', data: header }];
    this.openItems = books.openItems;
  }

  account(accountId: string): Account {
    return present(this.books.accounts.get(accountId), 'an account of the transaction');
  }

  openItemsOf(accountId: string): OpenItems | undefined {
    return this.openItems.get(accountId);
  }

  remainingOf({ entryId, remaining }: OpenEntry): Decimal {
    return new Decimal(this.remainders.get(entryId) ?? remaining);
  }

  get isOverfull(): boolean {
    return this.entries.length > MAX_ENTRIES;
  }

  /** Returns the entry's id. */
  add({
    type,
    accountId,
    amount,
    validity,
    metadata,
    appliedTo,
    reverses,
    originalAppliesAt,
    tab,
    refunds,
  }: NewEntry): string {
    const { transactionId, appliesAt } = this.header;
    const entryId = entryIdOf(transactionId, this.entries.length);
    const facts = {
      entryId,
      transactionId,
      accountId,
      amount: amount.toJSON(),
      appliesAt,
      validity,
      metadata,
      appliedTo,
      reverses,
      originalAppliesAt,
      tab,
      refunds,
    };
    const items = this.openItems.get(accountId);
    const data = items && canBeSettled(facts) ? { ...facts, openItem: items.joined + 1 } : facts;
    const event: EntryEvent = { type: type === 'DEBIT' ? 'AccountDebited' : 'AccountCredited', data };
    this.entries.push(event);
    if (!isOffBalance(this.account(accountId))) {
      const signed = type === 'DEBIT' ? amount.amount.negated() : amount.amount;
      this.sums.set(amount.currency, this.sums.get(amount.currency)?.plus(signed) ?? signed);
    }
    this.record(event);
    return entryId;
  }

  settle(target: OpenEntry, amount: Decimal, byEntryId: string): void {
    this.changeRemainder('EntrySettled', target, this.remainingOf(target).minus(amount), byEntryId);
  }

  reopen(target: OpenEntry, amount: Decimal, byEntryId: string): void {
    this.changeRemainder('EntryReopened', target, this.remainingOf(target).plus(amount), byEntryId);
  }

  /** The one door that every posting passes. */
  finish({ withinLimits, payerId }: Limits): Result<Posting> {
    const { header, entries, remainders, events } = this;
    return checkPeriod(this.books.closedUntil, header.appliesAt)
      .flatMap(() => this.checkControllers())
      .flatMap(() => this.checkSize())
      .flatMap(() => this.checkBalanced())
      .flatMap(() => (withinLimits ? this.checkAccountLimits(payerId) : ok()))
      .map(() => ({ header, entries, remainders, events }));
  }

  private changeRemainder(
    type: SettlementEvent['type'],
    target: OpenEntry,
    remainder: Decimal,
    byEntryId: string,
  ): void {
    const remaining = formatDecimal(remainder);
    this.remainders.set(target.entryId, remaining);
    this.record({ type, data: { ...target, byEntryId, remaining } });
  }

  private record(event: EntryEvent | SettlementEvent): void {
    this.events.push(event);
    const { accountId, openItem } = event.data;
    const items = openItem === undefined ? undefined : this.openItems.get(accountId);
    if (items)
      this.openItems = new Map(this.openItems).set(accountId, OpenItems.evolve(items, event, this.books.now));
  }

  private checkControllers(): Result<undefined> {
    for (const { data } of this.entries) {
      const { controller } = this.account(data.accountId);
      const checked = checkControl('account', data.accountId, controller, this.header.controller);
      if (!checked.ok) return checked;
    }
    return ok();
  }

  private checkSize(): Result<undefined> {
    if (this.isOverfull) {
      return refuse(
        'TOO_LARGE',
        `A transaction may have at most ${MAX_ENTRIES} entries, counted after allocation has split them.`,
      );
    }
    const { metadata } = this.header;
    return metadata &&
      JSON.stringify(metadata).length * this.entries.length > MAX_INHERITED_METADATA_MIB * 2 ** 20
      ? refuse(
          'TOO_LARGE',
          `A transaction's metadata, times its entries, may be at most ${MAX_INHERITED_METADATA_MIB} MiB.`,
        )
      : ok();
  }

  private checkBalanced(): Result<undefined> {
    for (const [currency, sum] of this.sums) {
      if (sum.isZero()) continue;
      const [more, less] = sum.isNegative() ? ['debits', 'credits'] : ['credits', 'debits'];
      return refuse(
        'UNBALANCED',
        `The ${more} exceed the ${less} by ${new Money(sum.abs(), currency).toString()}, not counting off-balance accounts.`,
      );
    }
    return ok();
  }

  private checkAccountLimits(payerId: string | undefined): Result<undefined> {
    const { now } = this.books;
    const before = (accountId: string): Account =>
      accountId === payerId
        ? { ...this.account(accountId), held: NOTHING_UPCOMING }
        : this.account(accountId);
    if (!this.entries.some(({ data }) => hasLimits(this.account(data.accountId)))) return ok();
    const limited = new Map<string, Account>();
    for (const entry of this.entries) {
      const account = limited.get(entry.data.accountId) ?? before(entry.data.accountId);
      if (hasLimits(account)) limited.set(entry.data.accountId, withEntry(account, entry, now));
    }
    for (const [accountId, after] of limited) {
      const checked = checkLimits(before(accountId), after, now);
      if (!checked.ok) return checked;
    }
    return ok();
  }
}
