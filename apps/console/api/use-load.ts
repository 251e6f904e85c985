import { ProblemError } from '@daybook/client';
import { useEffect, useEffectEvent, useReducer, useState } from 'react';
import { Store, useStore } from '../ui/store';
import { type Ask, askUntil, type Queries } from './client';

export interface Trouble {
  readonly code: string;
  readonly detail: string;
  /** Absent unless something answered. */
  readonly status?: number;
}

export interface Load<Data> {
  /** The latest answer, kept while the next is on its way so that the page does not flicker. */
  readonly data?: Data;
  readonly error?: Trouble;
  /** What is shown answers an earlier question, or nothing is shown yet. */
  readonly pending: boolean;
  readonly reload: () => void;
}

const changes = new Store(0);

/** Has everything on the page loaded again. */
export const noteChange = (): void => changes.set(changes.get() + 1);

export function troubleOf(error: unknown): Trouble {
  return error instanceof ProblemError ? error.problem : { code: 'UNEXPECTED', detail: String(error) };
}

/** Asks again whenever `question` changes as JSON, after a form is sent, and when the user comes back to the window. */
export function useLoad<Data>(question: unknown, load: (ask: Ask) => Promise<Data>): Load<Data> {
  const key = JSON.stringify([question, useStore(changes)]);
  const [attempt, reload] = useReducer((count: number) => count + 1, 0);
  const [outcome, setOutcome] = useState<{ key: string; data?: Data; error?: Trouble }>();
  const loadLatest = useEffectEvent(load);

  useEffect(() => {
    const work = new AbortController();
    void loadLatest(askUntil(work.signal))
      .then(
        (data) => ({ data }),
        (error: unknown) => ({ error: troubleOf(error) }),
      )
      .then((answer) => {
        if (!work.signal.aborted) setOutcome({ key, ...answer });
      });
    return () => work.abort();
  }, [key, attempt]);

  useEffect(() => {
    window.addEventListener('focus', reload);
    return () => window.removeEventListener('focus', reload);
  }, []);

  return { data: outcome?.data, error: outcome?.error, pending: outcome?.key !== key, reload };
}

export function useQuery<Name extends keyof Queries>(
  name: Name,
  input: Queries[Name]['input'],
): Load<Queries[Name]['value']> {
  return useLoad([name, input], (ask) => ask(name, input));
}
