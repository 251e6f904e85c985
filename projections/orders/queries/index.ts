export * from './invoices';
export * from './orders';
export * from './tax-report';
export * from './taxes';
