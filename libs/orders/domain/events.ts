import type { DomainEvent, Instant, JsonObject, MoneyJson, Validity } from '@daybook/kernel';
import type { Breakdown } from '@daybook/pricing';

// Every bare amount in these events is a decimal in the order's currency, and every quantity one in its line's unit.

export const TAX_ROUNDINGS = ['TOTAL', 'LINE'] as const;
export type TaxRounding = (typeof TAX_ROUNDINGS)[number];

export interface TaxRate {
  readonly name: string;
  /** In percent. */
  readonly rate: string;
  readonly accountId: string;
}

export interface TaxVersion extends TaxRate {
  readonly version: number;
  readonly validity: Validity;
}

/** Some of a line, and what that comes to. */
export interface Portion {
  readonly quantity: string;
  readonly net: string;
  /** One amount for each of the line's taxes, in their order. */
  readonly taxAmounts: readonly string[];
}

export interface LinePortion extends Portion {
  readonly id: string;
}

/** A line as it was agreed. */
export interface OrderLine extends LinePortion {
  readonly description?: string;
  /** Absent, like `lockId`, on a service. */
  readonly productId?: string;
  readonly lockId?: string;
  readonly isBooking?: true;
  readonly unit?: string;
  /** Set where it is not the order's. */
  readonly salesAccountId?: string;
  /** The names of its taxes. */
  readonly taxes: readonly string[];
  /** Before discounts. */
  readonly amount: string;
  readonly discount: string;
  readonly breakdown?: Breakdown;
}

/** What an order comes to, and where that is posted. */
export interface Agreement {
  readonly currency: string;
  readonly customerAccountId: string;
  readonly salesAccountId: string;
  readonly pricesIncludeTax: boolean;
  readonly lines: readonly OrderLine[];
  /** In order of first use, at the rates that were in force. */
  readonly taxes: readonly TaxRate[];
  readonly discounts: readonly { readonly name: string; readonly amount: string }[];
  readonly cashRounding?: { readonly amount: string; readonly accountId: string };
}

export interface OrderTerms extends Agreement {
  readonly orderId: string;
  readonly holdId: string | null;
  readonly expiresAt: Instant | null;
  readonly metadata?: JsonObject;
}

export interface InvoiceLine extends LinePortion {
  /** Of the goods that moved, in their stock account's currency. */
  readonly cost?: MoneyJson;
}

export interface TaxSum {
  readonly name: string;
  readonly rate: string;
  readonly base: string;
  readonly amount: string;
}

/** An invoice or a credit note. Its amounts have the same sign on both. */
export interface Invoice {
  readonly number: number;
  readonly orderId: string;
  readonly currency: string;
  readonly customerAccountId: string;
  readonly transactionId: string | null;
  readonly appliesAt: Instant;
  readonly lines: readonly InvoiceLine[];
  readonly taxes: readonly TaxSum[];
  readonly rounding: string;
  readonly total: string;
}

type OfOrder = Readonly<{ orderId: string }>;

export type TaxVersionDefined = DomainEvent<'TaxVersionDefined', TaxVersion>;
export type OrderPlaced = DomainEvent<'OrderPlaced', OrderTerms>;
export type OrderConfirmed = DomainEvent<'OrderConfirmed', OfOrder>;
/** Of these portions only. */
export type OrderCancelled = DomainEvent<
  'OrderCancelled',
  OfOrder & { readonly lines: readonly LinePortion[] }
>;
export type OrderExpired = DomainEvent<'OrderExpired', OfOrder & { readonly expiredAt: Instant }>;
/** It confirms its order too. */
export type InvoiceIssued = DomainEvent<'InvoiceIssued', Invoice>;
export type CreditNoteIssued = DomainEvent<'CreditNoteIssued', Invoice>;

export type InvoiceEvent = InvoiceIssued | CreditNoteIssued;
export type OrderEvent = OrderPlaced | OrderConfirmed | OrderCancelled | OrderExpired | InvoiceEvent;
export type OrdersEvent = TaxVersionDefined | OrderEvent;
