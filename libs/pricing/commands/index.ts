// The module's commands. Each gets its route, its place in batches and on the bus, and its facade method from here.
export * from './add-calculator';
export * from './define-component';
export * from './create-quote';
export * from './post-quote';
