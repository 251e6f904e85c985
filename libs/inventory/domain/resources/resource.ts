import { least, surplus } from '../amounts';
import type { ResourceFacts } from '../facts';
import type { Rank } from '../picking/rank';

/** What a lock takes stock through. */
export interface Resource extends ResourceFacts {
  /** The lower, the older. */
  readonly order: number;
  /** Made by Daybook for one instance. The entry keeps it only while something is mapped to it. */
  readonly automatic?: true;
  readonly instanceCount: number;
  /** The instance of a resource that is no pool. */
  readonly occupant?: string;
  readonly held: string;
  /** For one with a capacity, room under it and free stock: the rank of the first of that stock. */
  readonly firstRank?: Rank;
}

/** As much of `amount` as the resource's capacity still has room for. */
export function withinCapacity(
  { capacity, held }: Pick<Resource, 'capacity' | 'held'>,
  amount: string,
): string {
  return capacity === undefined ? amount : least(amount, surplus(capacity, held));
}
