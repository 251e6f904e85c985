// Serial numbers and batch ids are typed, scanned and pasted, so they are compared by keys without those accidents.
import type { Condition, FieldCondition, Operand } from '@daybook/kernel';
import type { Product } from '../facts';

const BLANK = /[\s\u180e\u200b-\u200f\u2060]/;
const VIN_LENGTH = 17;

/** What criteria in their keyed form compare. */
export interface SearchKeys {
  readonly serialKey?: string;
  readonly batchKey?: string;
  /** The `serialKey` again, if it is a VIN. */
  readonly vin?: string;
}

export function withoutBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && BLANK.test(text.charAt(start))) start++;
  while (start < end && BLANK.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export function serialKeyOf({ serialFormat }: Pick<Product, 'serialFormat'>, serialNumber: string): string {
  const bare = withoutBlanks(serialNumber);
  return serialFormat === 'VIN' ? asVin(bare) : bare;
}

export function searchKeysOf(
  product: Pick<Product, 'serialFormat'>,
  { serialNumber, batchId }: { readonly serialNumber?: string | null; readonly batchId?: string | null },
): SearchKeys {
  const serialKey = typeof serialNumber === 'string' ? serialKeyOf(product, serialNumber) : undefined;
  const batchKey = typeof batchId === 'string' ? withoutBlanks(batchId) : undefined;
  return { serialKey, batchKey, vin: product.serialFormat === 'VIN' ? serialKey : undefined };
}

const keyedForms = new WeakMap<Condition, Condition>();

/** The same criteria, with `eq` and `in` on serial numbers and batch ids turned into conditions on the keys. */
export function keyed(criteria: Condition): Condition {
  let form = keyedForms.get(criteria);
  if (!form) keyedForms.set(criteria, (form = rewritten(criteria)));
  return form;
}

function rewritten(criteria: Condition): Condition {
  if ('all' in criteria) return { all: criteria.all.map(rewritten) };
  if ('any' in criteria) return { any: criteria.any.map(rewritten) };
  if ('not' in criteria) return { not: rewritten(criteria.not) };
  const { eq, in: listed, ...rest } = criteria;
  if (rest.field !== 'serialNumber' && rest.field !== 'batchId') return criteria;
  const parts = [eq === undefined ? undefined : [eq], listed].flatMap((operands) =>
    operands ? among(rest, operands) : [],
  );
  if (Object.keys(rest).length > 1) parts.push(rest);
  return parts.length === 1 && parts[0] ? parts[0] : { all: parts };
}

function among({ field }: FieldCondition, operands: readonly Operand[]): Condition {
  const oneOf = (key: keyof SearchKeys, values: readonly Operand[]): Condition =>
    values.length === 1 ? { field: key, eq: values[0] } : { field: key, in: values };
  const bare = operands.map((operand) => (typeof operand === 'string' ? withoutBlanks(operand) : operand));
  if (field === 'batchId') return oneOf('batchKey', bare);
  const vins = bare.flatMap((text) =>
    typeof text === 'string' && text.length === VIN_LENGTH && asVin(text) !== text ? asVin(text) : [],
  );
  if (vins.length === 0) return oneOf('serialKey', bare);
  // The first part can use the index. The second keeps a serial number that is no VIN to its own letter case.
  return {
    all: [
      oneOf('serialKey', [...bare, ...vins]),
      { any: [oneOf('serialKey', bare), { field: 'vin', exists: true }] },
    ],
  };
}

/** Only ASCII letters, since some others would turn into them. */
function asVin(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}
