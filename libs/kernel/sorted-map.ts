import BTree from 'sorted-btree';

/** Strings compare by code unit; a tuple compares part by part, and before any tuple that it begins. */
export type SortKey = string | number | readonly (string | number)[];

function compareKeys(a: SortKey, b: SortKey): number {
  if (typeof a !== 'object' || typeof b !== 'object') return a < b ? -1 : a > b ? 1 : 0;
  for (let index = 0; index < a.length && index < b.length; index++) {
    const left = a[index] ?? 0;
    const right = b[index] ?? 0;
    if (left !== right) return left < right ? -1 : 1;
  }
  return a.length - b.length;
}

/** An immutable ordered map. A change costs O(log n) and shares the rest, which makes a rollback free. */
export class SortedMap<Key extends SortKey, Value> {
  private constructor(private readonly tree: BTree<Key, Value>) {}

  static of<Key extends SortKey, Value>(
    entries: Iterable<readonly [Key, Value]> = [],
  ): SortedMap<Key, Value> {
    const tree = new BTree<Key, Value>(undefined, compareKeys);
    for (const [key, value] of entries) tree.set(key, value);
    return new SortedMap(tree);
  }

  get size(): number {
    return this.tree.size;
  }

  get(key: Key): Value | undefined {
    return this.tree.get(key);
  }

  has(key: Key): boolean {
    return this.tree.has(key);
  }

  with(key: Key, value: Value): SortedMap<Key, Value> {
    const tree = this.tree.clone();
    tree.set(key, value);
    return new SortedMap(tree);
  }

  /** Faster than `with` for each, since a node is copied once at most. */
  withAll(entries: Iterable<readonly [Key, Value]>): SortedMap<Key, Value> {
    const tree = this.tree.clone();
    for (const [key, value] of entries) tree.set(key, value);
    return new SortedMap(tree);
  }

  without(key: Key): SortedMap<Key, Value> {
    const tree = this.tree.clone();
    return tree.delete(key) ? new SortedMap(tree) : this;
  }

  withoutAll(keys: readonly Key[]): SortedMap<Key, Value> {
    if (keys.length === 0) return this;
    const tree = this.tree.clone();
    for (const key of keys) tree.delete(key);
    return new SortedMap(tree);
  }

  /** The same keys. `change` is called in their order. */
  mapValues(change: (value: Value, index: number) => Value): SortedMap<Key, Value> {
    return new SortedMap(this.tree.mapValues((value, _key, index) => change(value, index)));
  }

  /** In ascending order, from the first key that is not below `from`. */
  entries(from?: Key): IterableIterator<[Key, Value]> {
    return this.tree.entries(from);
  }

  values(from?: Key): IterableIterator<Value> {
    return this.tree.values(from);
  }

  /** In descending order, from the last key that is not above `from`. */
  entriesReversed(from?: Key): IterableIterator<[Key, Value]> {
    return this.tree.entriesReversed(from);
  }
}
