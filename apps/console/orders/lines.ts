import { useProductNames } from '../api/names';
import type { OrderView } from '../api/views';
import { decimalText } from '../ui/format';

export type OrderLine = OrderView['lines'][number];

/** Gives what to call a line: its description, else its product's name, else its price's. */
export function useLineNames({ lines }: OrderView): (line: OrderLine) => string {
  const nameOf = useProductNames(
    lines.flatMap(({ description, productId }) => (description === null ? (productId ?? []) : [])),
  );
  return ({ id, description, productId, breakdown }) =>
    description ?? (productId && nameOf(productId)) ?? breakdown?.name ?? `Line ${id}`;
}

export const inUnitOf = ({ unit }: OrderLine, quantity: string): string =>
  `${decimalText(quantity)} ${unit ?? ''}`.trim();
