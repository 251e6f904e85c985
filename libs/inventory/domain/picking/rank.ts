import type { Product } from '../facts';
import type { StockedInstance } from '../instances/instance';
import { isTemporal } from '../products/product';

/** An instance's place in the order in which locks take stock, as text that sorts in that order. */
export type Rank = string;

export const FIRST_RANK: Rank = '';
/** Sorts after every rank. */
export const NO_RANK: Rank = '~';

const UNDATED = 'u';
const DIGITS = 7;

/** Earliest expiry first, then oldest; a part comes right after the instance that it left. Bookings go by age alone. */
export function rankOf(product: Product, { expiryDate = UNDATED, order, place }: StockedInstance): Rank {
  const parts = [isTemporal(product) ? '' : expiryDate, rankOfOrder(place ?? order)];
  if (place !== undefined) parts.push(rankOfOrder(order));
  return parts.join('');
}

/** Of a bookable instance. */
export function rankOfOrder(order: number): Rank {
  return order.toString(36).padStart(DIGITS, '0');
}

export function orderOfRank(rank: Rank): number {
  return parseInt(rank.slice(0, DIGITS), 36) || 0;
}

/** The ranks of one expiry date lie from the date itself up to this. */
export function afterDay(expiryDate: string): Rank {
  return expiryDate + NO_RANK;
}

export function justAfter(rank: Rank): Rank {
  return `${rank} `;
}
