export { MAX_CONTENTS } from './commands/create-instance';
export { CreateInventoryEntryBody } from './commands/create-inventory-entry';
export { RecordExpiries } from './commands/record-expiries';
export * as amounts from './domain/amounts';
export * from './domain/bookings/availability';
export * from './domain/events';
export * from './domain/entry/invariants';
export {
  endOfDay,
  freeOf,
  type Instance,
  instanceOf,
  isExpired,
  withChanges,
} from './domain/instances/instance';
export * from './domain/entry/aggregate';
export { type Blockade, blockadeIdOf, type Lock, lockOf, outcomeOf } from './domain/locks/lock';
export { amountOf, checkInstance } from './domain/products/product';
export { withinCapacity } from './domain/resources/resource';
export { inventoryEvents } from './domain/streams';
export * from './instance-criteria';
export * from './inventory.facade';
export * from './inventory.module';
export * from './product-definition-validators';
export * from './queries';
export * from './views/entry';
export * from './views/instance';
export * from './views/lock';
export * from './views/resource';
