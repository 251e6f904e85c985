import { type AccountTerms, type AccountType, type Hold, type TransactionHeader } from '@daybook/accounting';
import type { Instant, JsonObject, Validity } from '@daybook/kernel';
import { defineCollection } from '@daybook/read-store';
import { MetadataIndex } from '../runner/metadata-index';
import { defineDeadlines } from '../runner/projection';

/** An entry's `appliesAt` and signed amount. */
export type Movement = readonly [appliesAt: Instant, amount: string];

/** What a tree of sums keeps in its account's document. */
export interface Tally {
  readonly balance: string;
  /** From this instant on, every movement applies. Empty while there is none. */
  readonly fullyAppliedAt: string;
  /** The latest movements, which the tree does not hold yet. */
  readonly recent: readonly Movement[];
  /** Set once the tree holds any. Most accounts never get that far. */
  readonly hasNodes?: true;
}

export interface AccountDocument extends Tally {
  readonly id: string;
  readonly position: number;
  readonly type: AccountType;
  readonly currency: string;
  readonly group?: string | null;
  readonly searchText: string;
  readonly terms: AccountTerms;
  readonly controller?: string;
  readonly version: number;
  readonly credits: string;
  readonly debits: string;
  /** Includes holds that have run out until that is recorded. */
  readonly held?: string;
  /** What turns its balance by date into what remains by date: each settling entry, moved to its target. */
  readonly aging?: Tally;
}

export const accounts = defineCollection<AccountDocument>(
  'accounts',
  {
    position: 'sequence',
    type: 'text',
    currency: 'text',
    group: 'text',
    searchText: 'text',
    balance: 'decimal',
    fullyAppliedAt: 'text',
  },
  [
    ['position'],
    ['type', 'position'],
    ['currency', 'position'],
    ['currency', 'type', 'position'],
    ['group', 'position'],
  ],
);
export const accountMetadata = new MetadataIndex('account_metadata');

export interface HoldDocument extends Hold {
  readonly id: string;
  readonly position: number;
}

export const holds = defineCollection<HoldDocument>(
  'funds_holds',
  { position: 'sequence', accountId: 'text', status: 'text', expiresAt: 'text', remaining: 'decimal' },
  [
    ['position'],
    ['accountId', 'position'],
    ['status', 'position'],
    ['accountId', 'status', 'expiresAt'],
    ['status', 'expiresAt', 'position'],
  ],
);
export const holdMetadata = new MetadataIndex('hold_metadata');
export const holdDeadlines = defineDeadlines('hold_deadlines');

export interface TransactionDocument extends Omit<TransactionHeader, 'transactionId'> {
  readonly id: string;
  readonly position: number;
  readonly recordedAt: Instant;
  readonly entryCount: number;
  readonly reversedBy?: string;
}

export const transactions = defineCollection<TransactionDocument>(
  'transactions',
  { position: 'sequence', type: 'text', appliesAt: 'text' },
  [['position'], ['type', 'position'], ['appliesAt']],
);
/** Each posting spans the transaction and its entries, so it serves the list of one account's transactions too. */
export const transactionMetadata = new MetadataIndex('transaction_metadata');

/** Leaves out what is absent, because entries are most of the read store. */
export interface EntryDocument {
  readonly id: string;
  readonly position: number;
  readonly accountId: string;
  /** Signed. */
  readonly amount: string;
  readonly currency: string;
  readonly remaining: string;
  /** Left out when it is `appliesAt`. */
  readonly occurredAt?: Instant;
  readonly appliesAt: Instant;
  readonly validity?: Validity;
  /** Its own. */
  readonly metadata?: JsonObject;
  /** Set if its transaction has metadata. */
  readonly inherits?: true;
  readonly appliedTo?: string;
  readonly reverses?: string;
  /** Only on an account's first entry in a transaction, so that these list the account's transactions. */
  readonly transactionType?: string;
  /** The account and `appliesAt` of the entry that this one settles or reopens: it ages with that one. */
  readonly targetAccountId?: string;
  readonly targetAppliesAt?: Instant;
}

export const entries = defineCollection<EntryDocument>(
  'entries',
  {
    position: 'sequence',
    accountId: 'text',
    amount: 'decimal',
    appliesAt: 'text',
    appliedTo: 'text',
    transactionType: 'text',
    targetAccountId: 'text',
  },
  [
    ['position'],
    ['accountId', 'position'],
    ['accountId', 'appliesAt'],
    ['appliedTo', 'position'],
    ['targetAccountId', 'appliesAt', 'position'],
  ],
);

export const entryMetadata = new MetadataIndex('entry_metadata');
export const entryDeadlines = defineDeadlines('entry_deadlines');
