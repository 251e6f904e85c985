export * from './accounting.facade';
export * from './accounting.module';
export { CompensateLapsedEntries } from './commands/compensate-lapsed-entries';
export { ExpireHold } from './commands/expire-hold';
export { entryIdRule } from './fields';
export * from './steps/holds';
export { checkOpenPeriod, isSettled, loadAccount, loadUncontrolled } from './steps/load';
export * from './steps/post';
export * from './steps/roles';
export { Hold, heldChangeOf, holdAfter, type HoldStatus, isHoldEvent } from './domain/hold';
export { BOOK, checkPeriod, Periods } from './domain/periods';
export { Account, checkControl, checkLimits, heldAt, withEntry } from './domain/account';
export { MAX_ENTRIES } from './domain/draft';
export {
  canBeSettled,
  entryIdOf,
  isEntry,
  Remainder,
  settlementOf,
  signedAmount,
  transactionIdOf,
} from './domain/entry';
export * from './domain/events';
export type { EntryRequest } from './domain/posting';
export { checkSettlement } from './domain/settlement';
export * from './domain/streams';
export { Tab } from './domain/tab';
export { Transaction } from './domain/transaction';
export { upcomingUntil } from './domain/upcoming';
export type { BuiltTransaction } from './transaction-builder';
export * from './queries';
export * from './views/account';
export * from './views/entry';
export * from './views/hold';
export * from './views/periods';
export * from './views/transaction';
