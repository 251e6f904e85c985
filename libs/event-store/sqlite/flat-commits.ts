// Commits as one list of texts and counts, which passes between threads in less than half the time that objects take.
import type { IndexedCommit } from '../commit';

export type FlatCommits = readonly (string | number)[];

export function flattened(commits: readonly IndexedCommit[]): FlatCommits {
  const flat: (string | number)[] = [];
  const addList = (texts: readonly string[]): void => {
    flat.push(texts.length);
    for (const text of texts) flat.push(text);
  };
  for (const { first, header, receipts, hash, events, index } of commits) {
    flat.push(first, header, receipts, hash);
    addList(events);
    flat.push(index.length);
    for (const { type, streams } of index) {
      flat.push(type);
      addList(streams);
    }
  }
  return flat;
}

export function unflattened(flat: FlatCommits): IndexedCommit[] {
  let at = 0;
  const number = (): number => flat[at++] as number;
  const text = (): string => flat[at++] as string;
  const list = <Item>(item: () => Item): Item[] => {
    const items: Item[] = [];
    for (let left = number(); left > 0; left--) items.push(item());
    return items;
  };
  const listing = (): IndexedCommit['index'][number] => ({ type: text(), streams: list(text) });

  const commits: IndexedCommit[] = [];
  while (at < flat.length)
    commits.push({
      first: number(),
      header: text(),
      receipts: text(),
      hash: text(),
      events: list(text),
      index: list(listing),
    });
  return commits;
}
