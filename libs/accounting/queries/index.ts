export * from './accounts';
export * from './balances';
export * from './entries';
export * from './holds';
export * from './periods';
export * from './statements';
export * from './transactions';
