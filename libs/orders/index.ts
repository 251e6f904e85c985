export { ExpireOrder } from './commands/expire-order';
export type * from './domain/events';
export { creditsOf, InvoiceNumbers, SEQUENCE } from './domain/invoice';
export {
  deadlineOf,
  type Line,
  linesOf,
  openTotalOf,
  Order,
  orderAfter,
  type OrderStatus,
  statusOf,
} from './domain/order';
export { ordersEvents } from './domain/streams';
export * from './orders.facade';
export * from './orders.module';
export * from './queries';
export { agree } from './steps/agree';
export { taxSumView } from './views/figures';
export * from './views/invoice';
export * from './views/order';
export * from './views/tax';
