import type { Entry } from '../entry/state';
import type { Features, Slot, Wish } from '../facts';
import { freeOf } from '../instances/instance';
import { candidatesOf, freePlacesOf, type Search } from '../picking/candidates';
import type { Rank } from '../picking/rank';
import { isTemporal } from '../products/product';
import { withinCapacity } from '../resources/resource';

export interface Vacancy {
  readonly instanceId: string;
  readonly resourceId: string;
  /** What can be had throughout the period. */
  readonly free: string;
  readonly features: Features;
}

/** The instances that a lock could take for the period, by their ranks from `fromRank` on. Some prove to be full. */
export function* vacanciesOf(
  entry: Entry,
  period: Slot,
  wish: Wish,
  search: Search & { readonly fromRank?: Rank },
): Generator<readonly [Rank, Vacancy]> {
  const slots = [period];
  for (const candidate of candidatesOf(entry, { ...wish, slots }, search, search)) {
    const { instance, resource, rank } = candidate;
    const free = isTemporal(entry.product)
      ? freePlacesOf(entry, candidate, slots, search)
      : withinCapacity(resource, freeOf(instance));
    const { instanceId, features } = instance;
    yield [rank, { instanceId, resourceId: resource.resourceId, free, features: { ...features } }];
  }
}
