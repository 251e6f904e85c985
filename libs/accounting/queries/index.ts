export * from './accounts';
export * from './balances';
export * from './entries';
export * from './transactions';
