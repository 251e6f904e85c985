import {
  type Aggregate,
  Decimal,
  formatDecimal,
  type Instant,
  jsonBytes,
  present,
  sumOf,
} from '@daybook/kernel';
import { type Deliveries, withDelivery, withReturn } from './deliveries';
import type { LinePortion, OrderEvent, OrderLine, OrderTerms, Portion } from './events';
import { minus, noneOf, plus, totalOf } from './portion';

export const ORDER_STATUSES = ['OPEN', 'FULFILLED', 'CANCELLED', 'EXPIRED'] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

export const MAX_LISTED_INVOICES = 1000;
const BYTES_PER_RECORD = 400;

/** How far a line has come. What is neither open nor fulfilled is cancelled. */
export interface Progress {
  readonly open: Portion;
  readonly fulfilled: string;
  /** Fulfilled, and not returned. */
  readonly out: Portion;
  readonly deliveries: Deliveries;
}

/** An order keeps money, not goods: its locks know what is held. Plain JSON, so the read model keeps the same fold. */
export interface Order {
  readonly terms: OrderTerms;
  readonly placedAt: Instant;
  /** Null once it is confirmed. */
  readonly expiresAt: Instant | null;
  readonly hasExpired: boolean;
  /** One for each of the terms' lines. */
  readonly progress: readonly Progress[];
  /** Invoiced, less what is credited. */
  readonly charged: string;
  /** The latest ones. */
  readonly invoices: readonly number[];
}

export type Line = OrderLine & Progress;

const FEW_LINES = 16;

export const Order: Aggregate<Order | null, OrderEvent> = {
  category: 'order',
  initial: null,
  uncached: true,
  // One that is closed is seldom returned, and a small one is then quickly read.
  cachedIf: (order) => order !== null && (order.progress.length > FEW_LINES || statusOf(order) === 'OPEN'),
  evolve: orderAfter,
  weigh: (order) => Math.ceil(jsonBytes(order) / BYTES_PER_RECORD),
  snapshot: { version: 2, toRows: (order) => [order], fromRows: ([order]) => order as Order },
};

export function orderAfter(before: Order | null, event: OrderEvent, recordedAt: Instant): Order {
  if (event.type === 'OrderPlaced') return placed(event.data, recordedAt);
  const order = present(before, 'the order');
  switch (event.type) {
    case 'OrderConfirmed':
      return { ...order, expiresAt: null };
    case 'OrderExpired':
      return {
        ...order,
        hasExpired: true,
        progress: order.progress.map((line) => ({ ...line, open: noneOf(line.open) })),
      };
    case 'OrderCancelled':
      return advanced(order, event.data.lines, ({ open }, portion) => ({ open: minus(open, portion) }));
    case 'InvoiceIssued': {
      const { lines, appliesAt, number, total } = event.data;
      const fulfilled = advanced(order, lines, (line, portion) => ({
        open: minus(line.open, portion),
        fulfilled: formatDecimal(sumOf([line.fulfilled, portion.quantity])),
        out: plus(line.out, portion),
        deliveries: withDelivery(line.deliveries, appliesAt, portion.quantity),
      }));
      return invoiced({ ...fulfilled, expiresAt: null }, number, new Decimal(total));
    }
    case 'CreditNoteIssued': {
      const { lines, number, total } = event.data;
      const returned = advanced(order, lines, (line, portion) => ({
        out: minus(line.out, portion),
        deliveries: withReturn(line.deliveries, portion.quantity),
      }));
      return invoiced(returned, number, new Decimal(total).negated());
    }
  }
}

export function linesOf({ terms, progress }: Order): Line[] {
  return terms.lines.map((line, at) => ({ ...line, ...present(progress[at], "the line's progress") }));
}

export function statusOf({ progress, hasExpired }: Order): OrderStatus {
  if (progress.some(({ open }) => open.quantity !== '0')) return 'OPEN';
  if (progress.some(({ fulfilled }) => fulfilled !== '0')) return 'FULFILLED';
  return hasExpired ? 'EXPIRED' : 'CANCELLED';
}

/** When the order runs out, unless it is confirmed or has ended. */
export function deadlineOf(order: Order): Instant | null {
  return statusOf(order) === 'OPEN' ? order.expiresAt : null;
}

/** What the order's hold has remaining. Cash rounding is all on the first invoice. */
export function openTotalOf({ terms, progress, invoices }: Order): Decimal {
  const rounding = invoices.length === 0 ? terms.cashRounding?.amount : undefined;
  return totalOf(progress.map(({ open }) => open)).plus(rounding ?? 0);
}

function placed(terms: OrderTerms, placedAt: Instant): Order {
  const progress = terms.lines.map(({ quantity, net, taxAmounts }) => {
    const open = { quantity, net, taxAmounts };
    return { open, fulfilled: '0', out: noneOf(open), deliveries: [] };
  });
  return {
    terms,
    placedAt,
    expiresAt: terms.expiresAt,
    hasExpired: false,
    progress,
    charged: '0',
    invoices: [],
  };
}

function advanced(
  order: Order,
  portions: readonly LinePortion[],
  change: (line: Progress, portion: Portion) => Partial<Progress>,
): Order {
  const byId = new Map<string | undefined, Portion>(portions.map((portion) => [portion.id, portion]));
  const progress = order.progress.map((line, at) => {
    const portion = byId.get(order.terms.lines[at]?.id);
    return portion ? { ...line, ...change(line, portion) } : line;
  });
  return { ...order, progress };
}

function invoiced(order: Order, number: number, amount: Decimal): Order {
  const invoices = [...order.invoices, number].slice(-MAX_LISTED_INVOICES);
  return { ...order, charged: formatDecimal(amount.plus(order.charged)), invoices };
}
