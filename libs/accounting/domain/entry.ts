import { type Aggregate, type DomainEvent, present } from '@daybook/kernel';
import type { EntryEvent, EntryFacts, EntryType, Settlement, SettlementEvent } from './events';

/** An entry as something that other entries can settle. */
export type OpenEntry = Omit<Settlement, 'byEntryId'>;

/** An entry's id is its transaction's and its number there, so finding one needs no index. */
export function entryIdOf(transactionId: string, index: number): string {
  return `${transactionId}:${index + 1}`;
}

export function transactionIdOf(entryId: string): string {
  return entryId.slice(0, Math.max(entryId.lastIndexOf(':'), 0));
}

/** Its place in its transaction, from 0. */
export function entryIndexOf(entryId: string): number {
  return Number(entryId.slice(entryId.lastIndexOf(':') + 1)) - 1;
}

export function isEntry(event: DomainEvent): event is EntryEvent {
  return event.type === 'AccountDebited' || event.type === 'AccountCredited';
}

/** The change to a remainder that the event records, by itself or folded into a mirror. */
export function settlementOf(event: EntryEvent | SettlementEvent): Settlement | undefined {
  if (!isEntry(event)) return event.data;
  const { settlement, entryId: byEntryId, accountId, reverses } = event.data;
  if (!settlement) return undefined;
  const entryId = present(reverses, 'the mirrored entry');
  return { entryId, accountId, type: opposite(sideOf(event)), byEntryId, remaining: '0', ...settlement };
}

export function sideOf({ type }: EntryEvent): EntryType {
  return type === 'AccountDebited' ? 'DEBIT' : 'CREDIT';
}

export function opposite(type: EntryType): EntryType {
  return type === 'DEBIT' ? 'CREDIT' : 'DEBIT';
}

/** Credits are positive and debits negative. */
export function signedAmount(entry: EntryEvent): string {
  return entry.type === 'AccountDebited' ? `-${entry.data.amount.amount}` : entry.data.amount.amount;
}

/** One that is applied to another, or mirrors one, never has anything remaining itself. */
export function canBeSettled({ appliedTo, reverses }: EntryFacts): boolean {
  return appliedTo === undefined && reverses === undefined;
}

/** `remainder` is what its `Remainder` says remains. */
export function openEntryOf(entry: EntryEvent, remainder: string | null = null): OpenEntry {
  const { entryId, accountId, appliesAt, validity, openItem, amount } = entry.data;
  const remaining = remainder ?? (canBeSettled(entry.data) ? amount.amount : '0');
  const type = sideOf(entry);
  const tab = type === 'DEBIT' ? entry.data.tab : undefined;
  return { entryId, accountId, type, appliesAt, validity, openItem, tab, remaining };
}

/** The latest settlement of an entry. It has all that the next one needs, but for that of a folded reversal. */
export type Remainder = Settlement | Pick<Settlement, 'remaining'>;

/** Null until something settles the entry. */
export const Remainder: Aggregate<Remainder | null, SettlementEvent | EntryEvent> = {
  category: 'entry',
  initial: null,
  evolve: (_before, event) =>
    isEntry(event) ? { remaining: present(settlementOf(event), 'a settlement').remaining } : event.data,
  snapshot: {
    version: 2,
    toRows: (remainder) => [remainder],
    fromRows: ([remainder]) => remainder as Remainder,
  },
};
