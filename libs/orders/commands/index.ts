// The module's commands. Each gets its route, its place in batches and on the bus, and its facade method from here.
export * from './define-tax';
export * from './place-order';
export * from './confirm-order';
export * from './fulfil-order';
export * from './cancel-order';
export * from './return-order';
