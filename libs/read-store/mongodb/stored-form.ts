import { hash } from 'node:crypto';
import { decimalKey, textKey } from '@daybook/kernel';
import type { IndexDescription } from 'mongodb';
import type { Collection, Document, KeyKind } from '../read-store';
import { toLimbs } from './amounts';

/** In UTF-16 units: any name that the API stores. */
const MAX_PLAIN_NAME = 256;

/**
 * The document is kept as JSON text, so no name that a user chose becomes a BSON field name. Beside it
 * stands each key in every form in which it can be compared.
 */
export interface Stored {
  readonly _id: string;
  readonly _json: string;
  readonly [keyForm: string]: unknown;
}

/** `own` is the form in which a key is ordered and indexed. */
export type Form = 'own' | 'text' | 'decimal' | 'limbs';

export function pathOf(key: string, form: Form = 'own'): string {
  if (form !== 'own') return `${key}:${form}`;
  return key === 'id' ? '_id' : key;
}

export function toStored({ keys }: Collection, document: Document): Stored {
  const stored: Record<string, unknown> = {};
  for (const [key, kind = 'text'] of Object.entries(keys)) {
    const value: unknown = document[key as keyof Document];
    if (value === undefined || value === null) continue;
    for (const [form, shown] of Object.entries(formsOf(kind, value)))
      if (shown !== undefined) stored[pathOf(key, form as Form)] = shown;
  }
  return { _id: document.id, ...stored, _json: JSON.stringify(document) };
}

function formsOf(kind: KeyKind, value: unknown): Partial<Record<Form, unknown>> {
  switch (kind) {
    case 'text':
      return { own: value, decimal: decimalKey(value) };
    case 'integer':
    case 'sequence':
      return { own: value, text: String(value) };
    case 'decimal':
      return { own: decimalKey(value), limbs: toLimbs(value as string) };
    case 'map':
      return { own: Object.entries(value as object).flatMap(membersOf) };
  }
}

/** A filter repeats a name for each operator, so long ones would take it past the 16 MiB of a command. */
export function memberName(name: string): string {
  // What stands for a long name is longer than any that stands for itself.
  return name.length <= MAX_PLAIN_NAME ? name : hash('sha256', name).padEnd(MAX_PLAIN_NAME + 1, '.');
}

function membersOf([given, value]: [string, unknown]): object[] {
  const [name, text, decimal] = [memberName(given), textKey(value), decimalKey(value)];
  if (text === undefined) return [];
  return [decimal === undefined ? { name, text } : { name, text, decimal }];
}

/** The declared indexes, and one on the sequence whether it is declared or not. */
export function indexesOf({ keys, indexes }: Collection): IndexDescription[] {
  const sequences = Object.keys(keys).filter((key) => keys[key] === 'sequence');
  const byName = new Map(
    [...sequences.map((key) => [key]), ...indexes].map((index) => [index.join(), index]),
  );
  byName.delete('id');
  return [...byName].map(([name, index]) => {
    const [first = 'id'] = index;
    const alwaysThere = first === 'id' || sequences.includes(first);
    return {
      name,
      key: new Map(index.map((key) => [pathOf(key), 1])),
      ...(alwaysThere ? {} : { partialFilterExpression: { [pathOf(first)]: { $exists: true } } }),
    };
  });
}
