import type { DomainEvent, Instant, JsonObject, MoneyJson, Validity } from '@daybook/kernel';

export const ACCOUNT_TYPES = ['ASSET', 'LIABILITY', 'EQUITY', 'REVENUE', 'EXPENSE', 'OFF_BALANCE'] as const;
export type AccountType = (typeof ACCOUNT_TYPES)[number];

export const ENTRY_TYPES = ['DEBIT', 'CREDIT'] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

/** All that is known of an account apart from its entries. */
export interface AccountTerms {
  readonly accountId: string;
  readonly name: string;
  readonly type: AccountType;
  readonly currency: string;
  readonly minBalance: string | null;
  readonly maxBalance: string | null;
  readonly openItems: boolean;
  readonly compensationAccountId: string | null;
  readonly metadata: JsonObject;
  /** Absent from the openings of format 1. */
  readonly group?: string | null;
}

export type AccountChanges = Partial<
  Pick<AccountTerms, 'name' | 'group' | 'minBalance' | 'maxBalance' | 'metadata'>
>;

export interface TransactionHeader {
  readonly transactionId: string;
  readonly type: string;
  readonly occurredAt: Instant;
  readonly appliesAt: Instant;
  readonly metadata?: JsonObject;
  /** The id of the transaction that this one reverses. */
  readonly reverses?: string;
  /** What it belongs to, such as `stock`. Nothing else may reverse it. */
  readonly controller?: string;
}

export interface EntryFacts {
  readonly entryId: string;
  readonly transactionId: string;
  readonly accountId: string;
  /** Above zero: the event's type tells the side. */
  readonly amount: MoneyJson;
  readonly appliesAt: Instant;
  readonly validity?: Validity;
  /** The entry's own, without the transaction's. */
  readonly metadata?: JsonObject;
  readonly appliedTo?: string;
  /** The entry that this one mirrors. */
  readonly reverses?: string;
  /** When the mirrored entry applies, if that was still to come. */
  readonly originalAppliesAt?: Instant;
  /** Set if the entry joins its account's open items: its place in their order of posting. */
  readonly openItem?: number;
  /** The tab that lists the entry. */
  readonly tab?: string;
  /** The expiring credit that paid a debit of the tab, and that this one gives back. */
  readonly refunds?: string;
  /** In a reversal too large for a second event for each entry: what this mirror settles or reopens. */
  readonly settlement?: FoldedSettlement;
}

/** What it leaves out is as for the usual case: nothing remains of the mirrored entry. */
export type FoldedSettlement = Partial<Settlement> & Pick<Settlement, 'appliesAt'>;

/** A change to what remains of an entry. It repeats the entry's facts that its account's open items need. */
export interface Settlement extends Pick<
  EntryFacts,
  'entryId' | 'accountId' | 'appliesAt' | 'validity' | 'openItem' | 'tab'
> {
  readonly type: EntryType;
  readonly byEntryId: string;
  /** A decimal in the account's currency. */
  readonly remaining: string;
}

/** The part of a hold that an event is about. */
export interface HeldAmount {
  readonly holdId: string;
  readonly accountId: string;
  readonly amount: MoneyJson;
  /** The hold's end as it stood; null if it has none. */
  readonly expiresAt: Instant | null;
}

export interface HoldTerms extends HeldAmount {
  readonly metadata?: JsonObject;
  /** What it belongs to, such as `order`. Nothing else may change it. */
  readonly controller?: string;
}

/** Why an account must stay open to postings. */
export type Role = 'COMPENSATION' | 'COSTING' | 'TAX' | 'ORDER';

export interface RoleClaim {
  readonly role: Role;
  readonly accountIds: readonly string[];
  /** Who may give the role up again, such as an order's id. Without one it is for good. */
  readonly holder?: string;
  readonly expiresAt?: Instant | null;
}

export type AccountOpened = DomainEvent<'AccountOpened', AccountTerms>;
export type AccountUpdated = DomainEvent<'AccountUpdated', AccountChanges & { readonly accountId: string }>;
export type TransactionPosted = DomainEvent<'TransactionPosted', TransactionHeader>;
export type AccountDebited = DomainEvent<'AccountDebited', EntryFacts>;
export type AccountCredited = DomainEvent<'AccountCredited', EntryFacts>;
export type EntrySettled = DomainEvent<'EntrySettled', Settlement>;
export type EntryReopened = DomainEvent<'EntryReopened', Settlement>;

export type AccountControlled = DomainEvent<
  'AccountControlled',
  { readonly accountId: string; readonly controller: string }
>;
export type RoleTaken = DomainEvent<'RoleTaken', RoleClaim>;
export type RoleGivenUp = DomainEvent<'RoleGivenUp', RoleClaim>;
export type FundsHeld = DomainEvent<'FundsHeld', HoldTerms>;
/** `freed` is the decimal that is let go besides the captured amount. */
export type HoldCaptured = DomainEvent<
  'HoldCaptured',
  HeldAmount & { readonly transactionId: string; readonly freed: string }
>;
export type HoldReleased = DomainEvent<'HoldReleased', HeldAmount>;
export type HoldExtended = DomainEvent<'HoldExtended', HeldAmount & { readonly extendedTo: Instant | null }>;
export type HoldExpired = DomainEvent<'HoldExpired', HeldAmount>;
export type PeriodClosed = DomainEvent<'PeriodClosed', { readonly closedUntil: Instant }>;
export type PeriodReopened = DomainEvent<
  'PeriodReopened',
  { readonly closedUntil: Instant | null; readonly reason: string }
>;

export type AccountEvent = AccountOpened | AccountUpdated | AccountControlled;
export type HoldEvent = FundsHeld | HoldCaptured | HoldReleased | HoldExtended | HoldExpired;
export type RoleEvent = RoleTaken | RoleGivenUp;
export type PeriodEvent = PeriodClosed | PeriodReopened;
export type EntryEvent = AccountDebited | AccountCredited;
export type SettlementEvent = EntrySettled | EntryReopened;
export type PostingEvent = TransactionPosted | EntryEvent | SettlementEvent;
export type AccountingEvent = AccountEvent | PostingEvent | HoldEvent | RoleEvent | PeriodEvent;
