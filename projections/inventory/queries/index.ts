export * from './calendar';
export * from './entries';
export * from './instances';
export * from './locks';
export * from './resources';
export * from './stock';
export * from './stock-report';
