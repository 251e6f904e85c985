import type { Instant } from '@daybook/kernel';
import type { Invoice, InvoiceType, Order, OrderStatus, TaxSum, TaxVersionView } from '@daybook/orders';
import { defineCollection } from '@daybook/read-store';
import { MetadataIndex } from '../runner/metadata-index';
import { defineDeadlines } from '../runner/projection';

export interface OrderDocument {
  readonly id: string;
  readonly position: number;
  readonly status: OrderStatus;
  readonly customerAccountId: string;
  /** When it runs out, while it may. */
  readonly dueAt?: Instant;
  readonly order: Order;
}

export const orders = defineCollection<OrderDocument>(
  'orders',
  { position: 'sequence', status: 'text', customerAccountId: 'text', dueAt: 'text' },
  [['position'], ['status', 'position'], ['dueAt', 'position'], ['customerAccountId', 'position']],
);

export const orderMetadata = new MetadataIndex('order_metadata');
export const orderDeadlines = defineDeadlines('order_deadlines');

export interface InvoiceDocument extends Invoice {
  /** Its number. */
  readonly id: string;
  readonly position: number;
  readonly type: InvoiceType;
}

export const invoices = defineCollection<InvoiceDocument>(
  'invoices',
  {
    position: 'sequence',
    orderId: 'text',
    customerAccountId: 'text',
    type: 'text',
    currency: 'text',
    appliesAt: 'text',
  },
  [
    ['position'],
    ['orderId', 'position'],
    ['customerAccountId', 'position'],
    ['type', 'position'],
    ['currency', 'position'],
    ['appliesAt'],
  ],
);

/** Finds invoices by the name of a tax and its rate. */
export const invoiceTaxes = new MetadataIndex('invoice_taxes');

export interface TaxDocument {
  /** The tax's name. */
  readonly id: string;
  readonly position: number;
}

export const taxes = defineCollection<TaxDocument>('taxes', { position: 'sequence' }, [['position']]);

export interface TaxVersionDocument {
  readonly id: string;
  readonly position: number;
  readonly name: string;
  readonly view: TaxVersionView;
}

export const taxVersions = defineCollection<TaxVersionDocument>(
  'tax_versions',
  { position: 'sequence', name: 'text' },
  [['name', 'position']],
);

/** One day's invoices less its credit notes, for one tax and rate, so that a report need not read them all. */
export interface TaxDayDocument extends TaxSum {
  readonly id: string;
  readonly currency: string;
  /** Its midnight in UTC. */
  readonly day: Instant;
  readonly firstUse: FirstUse;
}

/** An invoice's number, and the tax's place on it. */
export type FirstUse = readonly [number: number, index: number];

export const taxDays = defineCollection<TaxDayDocument>('tax_days', { currency: 'text', day: 'text' }, [
  ['currency', 'day', 'id'],
]);
