import {
  Account as AccountState,
  checkLimits,
  type EntryEvent,
  upcomingUntil,
  withEntry,
} from '@daybook/accounting';
import { Decimal, type Instant, Money, present } from '@daybook/kernel';
import type { Command } from './plan';
import type { Account, Leg, Posting } from './posting';
import { asFault } from './wording';

export interface Breach {
  readonly account: Account;
  readonly message: string;
}

/** Takes the accounts with limits through a file, by the book's own rule. */
export class Limits {
  private readonly states = new Map<string, AccountState>();

  constructor(
    private readonly accounts: ReadonlyMap<string, Account>,
    private readonly now: Instant,
  ) {}

  /** Takes the posting in, and tells which limits it goes further past. */
  post({ legs, occurredAt = this.now, appliesAt = occurredAt }: Posting): Breach[] {
    const before = new Map<Account, AccountState>();
    for (const leg of legs) {
      const account = this.accounts.get(leg.accountId);
      if (!account || (account.minBalance ?? account.maxBalance) === null) continue;
      const state = this.states.get(account.id) ?? this.stateOf(account);
      if (!before.has(account)) before.set(account, state);
      this.states.set(account.id, withEntry(state, entryOf(leg, account, appliesAt), this.now));
    }
    return [...before].flatMap(([account, state]) => {
      const checked = checkLimits(state, present(this.states.get(account.id), 'the account'), this.now);
      return checked.ok ? [] : { account, message: asFault(checked.error.detail) };
    });
  }

  /** A view does not tell which of its entries are still to apply, so the book may yet refuse what passes here. */
  private stateOf(account: Account): AccountState {
    const { id: accountId, balance, held } = account;
    const terms = { ...account, accountId, name: accountId, metadata: {} };
    const opened = present(
      AccountState.evolve(null, { type: 'AccountOpened', data: terms }, this.now),
      'the account',
    );
    const brought = entryOf({ accountId, amount: new Decimal(balance.amount) }, account, this.now);
    return {
      ...withEntry(opened, brought, this.now),
      held: upcomingUntil(opened.held, 'DEBIT', new Decimal(held.amount), null),
    };
  }
}

function entryOf({ accountId, amount }: Leg, { currency }: Account, appliesAt: Instant): EntryEvent {
  const money = new Money(amount.abs(), currency).toJSON();
  return {
    type: amount.isNegative() ? 'AccountDebited' : 'AccountCredited',
    data: { entryId: '', transactionId: '', accountId, amount: money, appliesAt },
  };
}

/** All in one commit, so that nobody else ever finds the accounts without their limits. */
export function withLimitsLifted(command: Command, breaches: readonly Breach[]): Command[] {
  const accounts = [...new Set(breaches.map(({ account }) => account))];
  const update = (accountId: string, minBalance: string | null, maxBalance: string | null): Command => ({
    command: 'UpdateAccount',
    body: { accountId, minBalance, maxBalance },
  });
  return [
    ...accounts.map(({ id }) => update(id, null, null)),
    command,
    ...accounts.map(({ id, minBalance, maxBalance }) => update(id, minBalance, maxBalance)),
  ];
}
