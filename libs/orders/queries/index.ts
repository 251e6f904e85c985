export * from './invoices';
export * from './orders';
export * from './taxes';
