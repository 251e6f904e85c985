export { ArchiveBookings } from './commands/archive-bookings';
export { MAX_CONTENTS } from './commands/create-instance';
export { CreateInventoryEntryBody } from './commands/create-inventory-entry';
export { RecordExpiries } from './commands/record-expiries';
export type { ReturnView } from './commands/return-goods';
export * as amounts from './domain/amounts';
export { Archive } from './domain/bookings/archive';
export * from './domain/bookings/availability';
export * from './domain/entry/aggregate';
export * from './domain/entry/invariants';
export * from './domain/events';
export * from './domain/facts';
export {
  endOfDay,
  freeOf,
  type Instance,
  instanceOf,
  isExpired,
  withChanges,
} from './domain/instances/instance';
export * from './domain/instances/serials';
export { blockadeIdOf, isOpen, type Lock, lockOf } from './domain/locks/lock';
export { displacementOf, type LockOutcome, outcomeOf } from './domain/locks/outcome';
export { valueIn } from './domain/movements/evolve';
export { movementFactsOf } from './domain/movements/movement';
export { amountOf, checkInstance, isTemporal, relabelled } from './domain/products/product';
export { withinCapacity } from './domain/resources/resource';
export { Parcels } from './domain/returns/parcels';
export { inventoryEvents } from './domain/streams';
export { criteriaRule, MAX_SLOTS, SlotInput } from './fields';
export * from './instance-criteria';
export * from './inventory.facade';
export * from './inventory.module';
export * from './product-definition-validators';
export * from './queries';
export * from './steps/availability';
export { checkLocation, convertQuantity, loadEntry, noSuchEntry } from './steps/load';
export { fulfilLock, keepLock, lockAmounts, releaseLock, takeLock } from './steps/locks';
export type { LockRef } from './steps/open';
export { STOCK } from './steps/posting';
export * from './steps/returns';
export * from './views/entry';
export * from './views/instance';
export * from './views/lock';
export * from './views/movement';
export * from './views/resource';
