export * from './calculators';
export * from './components';
export * from './prices';
export * from './quotes';
