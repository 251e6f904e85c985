import type { MoneyJson, QuantityJson } from '../api/views';

/** Groups the digits of an exact decimal. It stays text, because a float would round it. */
export function decimalText(decimal: string): string {
  const [whole = '', ...fraction] = decimal.replace('-', '−').split('.');
  return [whole.replace(/\B(?=(\d{3})+$)/g, ','), ...fraction].join('.');
}

export const countText = (count: number): string => decimalText(String(count));
export const moneyText = ({ amount, currency }: MoneyJson): string => `${decimalText(amount)} ${currency}`;
export const quantityText = ({ amount, unit }: QuantityJson): string => `${decimalText(amount)} ${unit}`;

export const isZero = (decimal: string): boolean => !/[1-9]/.test(decimal);
export const isNegative = (decimal: string): boolean => decimal.startsWith('-');
export const unsigned = (decimal: string): string => decimal.replace('-', '');

/** `SERIAL_AND_BATCH` becomes `Serial and batch`. */
export function enumText(name: string): string {
  return name.charAt(0) + name.slice(1).toLowerCase().replaceAll('_', ' ');
}

export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Metadata or features on one line. */
export function pairsText(pairs: object): string {
  return Object.entries(pairs)
    .map(([name, value]) => `${name}: ${valueText(value)}`)
    .join(' · ');
}

const MADE_UP_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** An id that Daybook made up means nothing to a reader, and its end tells it from others. */
export const idText = (id: string): string => (MADE_UP_ID.test(id) ? `…${id.slice(-8)}` : id);

/** What to call a transaction: the id that a user gave it, else what its metadata says of it. */
export function captionOf(
  id: string,
  { description, orderId, productId }: Readonly<Record<string, unknown>>,
): string {
  const told = [description, orderId, productId].find((text) => typeof text === 'string');
  return MADE_UP_ID.test(id) ? idText(told ?? id) : id;
}
