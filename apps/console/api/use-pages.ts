import type { Page } from '@daybook/client';
import { useState } from 'react';
import type { Ask, Queries } from './client';
import { type Load, useLoad } from './use-load';

export const PAGE_SIZE = 25;

export interface Paging {
  /** Counted from 1. */
  readonly number: number;
  readonly back: (() => void) | undefined;
  readonly forward: (() => void) | undefined;
}

export type Pages<Data> = Load<Data> & Paging;

/**
 * Holds one page of a list, however long the list is. Another `question` starts from the first page;
 * another `detail` loads the same page again.
 */
export function usePages<Data extends { readonly next: unknown }>(
  question: unknown,
  loadPage: (ask: Ask, cursor: Data['next'] | undefined) => Promise<Data>,
  detail?: unknown,
): Pages<Data> {
  const key = JSON.stringify(question);
  const [trail, setTrail] = useState({ key, cursors: [] as Data['next'][] });
  if (trail.key !== key) setTrail({ key, cursors: [] });
  const { cursors } = trail;
  const cursor = cursors.at(-1);
  const load = useLoad([key, cursor, detail], (ask) => loadPage(ask, cursor));
  const next = load.data?.next ?? null;
  const turnTo = (turned: Data['next'][]): void => {
    if (!load.pending) setTrail({ key, cursors: turned });
  };
  return {
    ...load,
    number: cursors.length + 1,
    back: cursors.length > 0 ? () => turnTo(cursors.slice(0, -1)) : undefined,
    forward: next === null ? undefined : () => turnTo([...cursors, next]),
  };
}

type ListName = {
  [Name in keyof Queries]: Queries[Name]['value'] extends Page<unknown> ? Name : never;
}[keyof Queries];

export function useList<Name extends ListName>(
  name: Name,
  params: Queries[Name]['input'],
): Pages<Queries[Name]['value']> {
  return usePages<Queries[Name]['value']>([name, params], (ask, cursor) =>
    ask(name, { limit: PAGE_SIZE, ...params, cursor }),
  );
}
