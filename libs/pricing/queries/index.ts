export * from './calculators';
export * from './components';
export * from './quotes';
