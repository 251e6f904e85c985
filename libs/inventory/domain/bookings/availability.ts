import type { Instant } from '@daybook/kernel';
import type { Entry } from '../entry/state';
import type { Slot } from '../events';
import { lapsed } from '../locks/evolve';
import { candidatesOf, freePlacesOf } from '../picking/candidates';
import { isTemporal } from '../products/product';

export interface Vacancy {
  readonly instanceId: string;
  readonly resourceId: string;
}

/** Up to `limit` instances that a lock could take for the period, by their ranks from `fromRank` on. */
export function vacanciesOf(
  state: Entry,
  period: Slot,
  now: Instant,
  fromRank: number,
  limit: number,
): [rank: number, Vacancy][] {
  const entry = lapsed(state, now);
  const found: [number, Vacancy][] = [];
  for (const candidate of candidatesOf(entry, now, { fromRank, during: [period] })) {
    if (isTemporal(entry.product) && freePlacesOf(entry, candidate, [period]) === '0') continue;
    const vacancy = { instanceId: candidate.instance.instanceId, resourceId: candidate.resource.resourceId };
    if (found.push([candidate.rank, vacancy]) === limit) break;
  }
  return found;
}
