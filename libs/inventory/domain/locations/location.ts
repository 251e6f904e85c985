import type { Aggregate } from '@daybook/kernel';
import type { LocationCreated } from '../events';

/** Whether a location exists. */
export const Location: Aggregate<boolean, LocationCreated> = {
  category: 'location',
  initial: false,
  evolve: () => true,
};
