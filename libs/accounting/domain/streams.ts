import type { EventFamily, StreamRef } from '@daybook/kernel';
import { Account } from './account';
import { Remainder, settlementOf } from './entry';
import type { AccountingEvent, EntryFacts, Settlement } from './events';
import { Hold } from './hold';
import { OpenItems } from './open-items';
import { BOOK, Periods } from './periods';
import { Roles } from './roles';
import { Tab } from './tab';
import { Transaction } from './transaction';

export const accountingEvents: EventFamily<AccountingEvent> = {
  types: {
    AccountOpened: [],
    AccountUpdated: [],
    TransactionPosted: [],
    AccountDebited: [],
    AccountCredited: [],
    EntrySettled: [],
    EntryReopened: [],
    AccountControlled: [],
    RoleTaken: [],
    RoleGivenUp: [],
    FundsHeld: [],
    HoldCaptured: [],
    HoldReleased: [],
    HoldExtended: [],
    HoldExpired: [],
    PeriodClosed: [],
    PeriodReopened: [],
  },

  streamsOf(event) {
    const { type, data } = event;
    switch (type) {
      case 'AccountOpened':
      case 'AccountUpdated':
      case 'AccountControlled':
        return [[Account, data.accountId]];
      case 'TransactionPosted':
        return [
          [Transaction, data.transactionId],
          ...(data.reverses === undefined ? [] : [[Transaction, data.reverses] as const]),
        ];
      case 'AccountDebited':
      case 'AccountCredited':
        return [
          [Account, data.accountId],
          [Transaction, data.transactionId],
          ...listsOf(data),
          ...settledIn(settlementOf(event)),
        ];
      case 'EntrySettled':
      case 'EntryReopened':
        return settledIn(data);
      case 'RoleTaken':
      case 'RoleGivenUp':
        return data.accountIds.map((accountId) => [Roles, accountId]);
      case 'PeriodClosed':
      case 'PeriodReopened':
        return [[Periods, BOOK]];
      case 'FundsHeld':
      case 'HoldCaptured':
      case 'HoldReleased':
      case 'HoldExtended':
      case 'HoldExpired':
        return [
          [Hold, data.holdId],
          [Account, data.accountId],
        ];
    }
  },
};

function settledIn(settlement: Settlement | undefined): StreamRef[] {
  return settlement ? [[Remainder, settlement.entryId], ...listsOf(settlement)] : [];
}

function listsOf({ accountId, openItem, tab }: EntryFacts | Settlement): StreamRef[] {
  const streams: StreamRef[] = openItem === undefined ? [] : [[OpenItems, accountId]];
  return tab === undefined ? streams : [...streams, [Tab, tab]];
}
