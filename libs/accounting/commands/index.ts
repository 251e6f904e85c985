// The module's commands. Each gets its route, its place in batches and on the bus, and its facade method from here.
export * from './open-account';
export * from './open-accounts';
export * from './update-account';
export * from './post-transaction';
export * from './transfer';
export * from './reverse-transaction';
export * from './compensate-expired-entry';
export * from './split-transfer';
export * from './hold-funds';
export * from './capture-hold';
export * from './release-hold';
export * from './extend-hold';
export * from './close-period';
export * from './reopen-period';
