import { hash } from 'node:crypto';
import { canonicalJson } from '@daybook/kernel';
import { v5 as uuidV5 } from 'uuid';
import type { Api } from '../api';
import type { Faults } from '../read/faults';
import type { Reading, ReadOptions, Source } from '../read/reading';

/** Changing this, or what goes into an id, would make a file that is already in a book look new. */
const ID_NAMESPACE = '6f0c1d52-7b0e-4c55-9a53-d4b00c5f11e7';

export type ImportKind = 'instances' | 'accounts' | 'transactions';

export interface ImportOptions extends ReadOptions {
  readonly dryRun?: boolean;
  readonly label?: string;
  readonly debitsPositive?: boolean;
  readonly creditsPositive?: boolean;
  readonly account?: string;
  readonly counterAccount?: string;
  readonly accountsByName?: boolean;
  readonly count?: boolean;
  readonly negativeAsZero?: boolean;
}

export interface Job extends Reading {
  readonly api: Api;
  readonly options: ImportOptions;
}

export interface Command {
  readonly command: string;
  readonly body: object;
}

/** Commands that commit together. */
export interface Step {
  readonly row: number;
  /** One noun for each thing that it makes, such as `account`. */
  readonly makes: readonly string[];
  readonly commands: readonly Command[];
  /** The earlier steps on which its outcome depends. One that can list them is rehearsed with them. */
  readonly needs?: readonly Step[];
  /** Tells it from an equal step of an earlier import, which it is not a repeat of. */
  readonly occasion?: string;
}

export interface Plan {
  readonly steps: readonly Step[];
  /** How many of the file's items the book has already. */
  readonly alreadyThere: number;
}

export interface Importer {
  plan(source: Source, job: Job): Promise<Plan>;
}

export function digestOf(content: unknown): string {
  return hash('sha256', canonicalJson(content), 'base64url');
}

/** Gives rows without an id one that depends only on what they say and on how many equal rows came before. */
export function idMaker(label = ''): (content: object) => string {
  const occurrences = new Map<string, number>();
  return (content) => {
    // Saving a file again may compose its accents or change its kind of spaces.
    const digest = digestOf(canonicalJson([label, content]).normalize('NFKC'));
    const occurrence = (occurrences.get(digest) ?? 0) + 1;
    occurrences.set(digest, occurrence);
    return uuidV5(`${digest} ${occurrence}`, ID_NAMESPACE);
  };
}

/** The items by key. One whose key came before is reported and left out. */
export function uniqueBy<Item extends { readonly row: number }>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  describe: (item: Item) => string,
  faults: Faults,
): Map<string, Item> {
  const unique = new Map<string, Item>();
  for (const item of items) {
    const first = unique.get(keyOf(item));
    if (first) faults.add(item.row, `${describe(item)} is also in row ${first.row}`);
    else unique.set(keyOf(item), item);
  }
  return unique;
}

/** Keeps the order, except that an item waits for those that it needs. `circular` ones would wait for ever. */
export function neededFirst<Item extends { readonly id: string }>(
  items: readonly Item[],
  needsOf: (item: Item) => readonly string[],
): { ordered: Item[]; circular: Item[] } {
  const unplaced = new Set(items.map(({ id }) => id));
  const waiting = new Map<string, Item[]>();
  const ordered: Item[] = [];
  for (const next of items) {
    const queue = [next];
    for (const item of queue) {
      const needed = needsOf(item).find((id) => unplaced.has(id));
      if (needed !== undefined) {
        append(waiting, needed, item);
        continue;
      }
      ordered.push(item);
      unplaced.delete(item.id);
      for (const released of waiting.get(item.id) ?? []) queue.push(released);
    }
  }
  return { ordered, circular: items.filter(({ id }) => unplaced.has(id)) };
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function append<Item>(groups: Map<string, Item[]>, key: string, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
