import {
  type Aggregate,
  type Budget,
  Decimal,
  type Instant,
  SortedMap,
  type SortKey,
  Validity,
} from '@daybook/kernel';
import { type OpenEntry, openEntryOf, settlementOf } from './entry';
import { ENTRY_TYPES, type EntryEvent, type EntryType, type SettlementEvent } from './events';
import { NEVER } from './upcoming';

export const ALLOCATION_ORDERS = ['FIFO', 'LIFO'] as const;
export type AllocationOrder = (typeof ALLOCATION_ORDERS)[number];

/** The entries of one account that have something remaining, in the orders in which they are picked. */
export interface OpenItems {
  /** How many entries have ever joined. */
  readonly joined: number;
  readonly byAge: SortedMap<SortKey, OpenEntry>;
  readonly byExpiry: SortedMap<SortKey, OpenEntry>;
}

const STEPS_TO_PASS_OVER = 0.125;

const ageKey = ({ type, appliesAt, openItem = 0 }: OpenEntry): SortKey => [type, appliesAt, openItem];
const expiryKey = ({ type, validity, appliesAt, openItem = 0 }: OpenEntry): SortKey => [
  type,
  validity?.to ?? NEVER,
  appliesAt,
  openItem,
];

export const OpenItems: Aggregate<OpenItems, EntryEvent | SettlementEvent> = {
  category: 'openitems',
  initial: { joined: 0, byAge: SortedMap.of(), byExpiry: SortedMap.of() },

  evolve({ joined, byAge, byExpiry }, event) {
    const settlement = settlementOf(event);
    const isNew = !settlement;
    const item = settlement ?? openEntryOf(event as EntryEvent);
    // A folded settlement that leaves nothing does not repeat the validity.
    const listed = byAge.get(ageKey(item)) ?? item;
    return new Decimal(item.remaining).isZero()
      ? { joined, byAge: byAge.without(ageKey(item)), byExpiry: byExpiry.without(expiryKey(listed)) }
      : {
          joined: joined + Number(isNew),
          byAge: byAge.with(ageKey(item), item),
          byExpiry: byExpiry.with(expiryKey(item), item),
        };
  },

  weigh: ({ byAge }) => 1 + byAge.size,

  snapshot: {
    version: 1,
    *toRows({ joined, byAge }) {
      yield joined;
      yield* byAge.values();
    },
    fromRows: ([joined, ...items]) => withItems({ ...OpenItems.initial, joined: joined as number }, items),
    withRows: withItems,
  },
};

function withItems({ joined, byAge, byExpiry }: OpenItems, rows: readonly unknown[]): OpenItems {
  const items = rows as readonly OpenEntry[];
  return {
    joined,
    byAge: byAge.withAll(items.map((item) => [ageKey(item), item])),
    byExpiry: byExpiry.withAll(items.map((item) => [expiryKey(item), item])),
  };
}

export function isValidAt({ validity }: OpenEntry, at: Instant): boolean {
  return !validity || Validity.isValidAt(validity, at);
}

/** The items of one side that apply by `at` and are valid then. */
export function* inOrderOfAge(
  { byAge }: OpenItems,
  type: EntryType,
  order: AllocationOrder,
  at: Instant,
  budget: Budget,
): Generator<OpenEntry> {
  const entries = order === 'FIFO' ? byAge.entries([type]) : byAge.entriesReversed([type, at, Infinity]);
  for (const [, item] of entries) {
    if (item.type !== type || item.appliesAt > at) return;
    if (isValidAt(item, at)) yield item;
    else budget.spend(STEPS_TO_PASS_OVER);
  }
}

/**
 * The items of one side, soonest to expire first: those that are valid at `at` and apply by then, the other valid
 * ones, those that are not valid yet, and last those that end by then but after `endingAfter`.
 */
export function* inOrderOfExpiry(
  { byExpiry }: OpenItems,
  type: EntryType,
  at: Instant,
  endingAfter: Instant | '',
  budget: Budget,
): Generator<OpenEntry> {
  const notApplying: OpenEntry[] = [];
  const notValidYet: OpenEntry[] = [];
  for (const item of byExpiry.values([type, at, NEVER])) {
    if (item.type !== type) break;
    budget.spend(STEPS_TO_PASS_OVER);
    if (!isValidAt(item, at)) notValidYet.push(item);
    else if (item.appliesAt > at) notApplying.push(item);
    else yield item;
  }
  yield* notApplying;
  yield* notValidYet;
  for (const item of byExpiry.values([type, endingAfter, NEVER])) {
    if (item.type !== type || (item.validity?.to ?? NEVER) > at) return;
    yield item;
  }
}

export function firstExpired({ byExpiry }: OpenItems, now: Instant): OpenEntry | undefined {
  for (const type of ENTRY_TYPES) {
    const [first] = byExpiry.values([type]);
    if (first?.type === type && first.validity && Validity.hasExpired(first.validity, now)) return first;
  }
  return undefined;
}
