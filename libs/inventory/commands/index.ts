// The module's commands. Each gets its route, its place in batches and on the bus, and its facade method from here.
export * from './create-inventory-entry';
export * from './create-instance';
export * from './update-instance';
export * from './remove-instance';
export * from './unpack-instance';
export * from './create-resource';
export * from './map-instance-to-resource';
export * from './unmap-instance-from-resource';
export * from './lock-inventory';
export * from './release-lock';
export * from './fulfil-lock';
export * from './extend-lock';
