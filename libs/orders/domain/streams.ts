import type { EventFamily } from '@daybook/kernel';
import type { OrdersEvent } from './events';
import { InvoiceNumbers, SEQUENCE } from './invoice';
import { Order } from './order';
import { Tax } from './tax';

export const ordersEvents: EventFamily<OrdersEvent> = {
  types: {
    TaxVersionDefined: [],
    OrderPlaced: [],
    OrderConfirmed: [],
    OrderCancelled: [],
    OrderExpired: [],
    InvoiceIssued: [],
    CreditNoteIssued: [],
  },

  streamsOf({ type, data }) {
    if (type === 'TaxVersionDefined') return [[Tax, data.name]];
    const order = [Order, data.orderId] as const;
    return type === 'InvoiceIssued' || type === 'CreditNoteIssued'
      ? [order, [InvoiceNumbers, SEQUENCE]]
      : [order];
  },
};
