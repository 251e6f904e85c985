import type { MovementView } from '@daybook/inventory';
import type { Api } from '../api';
import { textCell } from '../cells';
import { csvLines, type Table } from './csv';
import type { ExportOptions } from './options';

const MOVEMENTS: Table<MovementView> = {
  columns: {
    position: ({ position }) => String(position),
    appliesAt: ({ appliesAt }) => appliesAt,
    type: ({ type }) => type,
    productId: ({ productId }) => textCell(productId),
    location: ({ location }) => textCell(location),
    quantity: ({ quantity }) => quantity,
    value: ({ value }) => value?.amount ?? null,
    currency: ({ value }) => value?.currency ?? null,
    transactionId: ({ transactionId }) => textCell(transactionId),
  },
  maps: {},
};

export function exportMovements(
  api: Api,
  { product, location, from, to }: ExportOptions,
): AsyncGenerator<string> {
  return csvLines(MOVEMENTS, api.all(api.client.listMovements, { productId: product, location, from, to }));
}
