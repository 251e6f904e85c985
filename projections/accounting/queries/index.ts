export * from './accounts';
export * from './aging';
export * from './balance';
export * from './entries';
export * from './transactions';
export * from './trial-balance';
