// The API finds metadata only under a key, so a bare value is tried under the keys that the book is seen to use.
import type { Scope } from '@daybook/client';
import type { Ask } from '../api/client';
import { type Described, KINDS, type Source } from './sources';

const SAMPLE = 25;
const KEYS_OF_A_KIND = 5;

export async function guessesFor(ask: Ask, text: string, may: (scope: Scope) => boolean): Promise<Source[]> {
  const guesses = KINDS.filter(({ scope }) => may(scope)).map(async ({ list, having }) => {
    const { items } = await list(ask, { limit: SAMPLE, newestFirst: true });
    return likelyKeys(items, text).map((key) => having(key, text));
  });
  return (await Promise.all(guesses)).flat();
}

/** Those seen with this very value, and then the commonest. */
function likelyKeys(sample: readonly Described[], text: string): string[] {
  const weights = new Map<string, number>();
  for (const [key, value] of sample.flatMap(({ metadata }) => Object.entries(metadata)))
    if (typeof value === 'string' || typeof value === 'number')
      weights.set(key, (weights.get(key) ?? 0) + (String(value) === text ? SAMPLE + 1 : 1));
  return [...weights]
    .sort(([, a], [, b]) => b - a)
    .slice(0, KEYS_OF_A_KIND)
    .map(([key]) => key);
}
