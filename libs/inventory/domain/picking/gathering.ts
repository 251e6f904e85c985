// Collects stock in the picking order, for a new lock or for one that waits.
import { exceeds, inSteps, least, minus, plus } from '../amounts';
import type { Entry } from '../entry/state';
import type { BlockadeFacts, Slot, Wish } from '../facts';
import { freeOf } from '../instances/instance';
import { isSerialised } from '../products/product';
import { withinCapacity } from '../resources/resource';
import { type Candidate, candidatesOf, freePlacesOf, isIndivisible, type Search } from './candidates';

/** With ids as long as UUIDs, this many fit in one commit, both as a lock and as its fulfilment. */
export const MAX_BLOCKADES = 5000;

/** Covers recording the blockade too. */
const STEPS_PER_BLOCKADE = 10;

export interface Gathered {
  readonly blockades: readonly BlockadeFacts[];
  readonly missing: string;
  /** More stock would have suited, but there was no room for another blockade. */
  readonly isFull: boolean;
  /** It passed over something that is locked only whole, which a larger lock could take. */
  readonly passedOver: boolean;
}

export function gatherQuantity(
  entry: Entry,
  wanted: string,
  wish: Wish,
  search: Search,
  room: number,
): Gathered {
  const { product } = entry;
  const blockades: BlockadeFacts[] = [];
  const heldByResource = new Map<string, string>();
  const filled = new Set<string>();
  let [missing, passedOver] = [wanted, false];
  for (const { instance, resource } of candidatesOf(entry, wish, search, { filled })) {
    const { resourceId, capacity } = resource;
    const held = heldByResource.get(resourceId) ?? resource.held;
    const quantity = inSteps(
      withinCapacity({ capacity, held }, least(missing, freeOf(instance))),
      product.step,
    );
    if (quantity === '0' || (quantity !== instance.quantity && isIndivisible(entry, instance, resource))) {
      passedOver = true;
      if (isSerialised(product) && exceeds('1', missing)) break;
      continue;
    }
    if (blockades.length === room) return { blockades, missing, isFull: true, passedOver };
    search.budget.spend(STEPS_PER_BLOCKADE);
    blockades.push({ resourceId, instanceId: instance.instanceId, quantity });
    missing = minus(missing, quantity);
    if (missing === '0') break;
    if (capacity === undefined) continue;
    heldByResource.set(resourceId, plus(held, quantity));
    if (heldByResource.get(resourceId) === capacity) filled.add(resourceId);
  }
  return { blockades, missing, isFull: false, passedOver };
}

/** Each place is on one instance for all the slots. */
export function gatherPlaces(
  entry: Entry,
  wanted: string,
  slots: readonly Slot[],
  candidates: Iterable<Candidate>,
  search: Search,
): Gathered {
  const blockades: BlockadeFacts[] = [];
  let missing = wanted;
  for (const candidate of candidates) {
    const quantity = inSteps(
      least(missing, freePlacesOf(entry, candidate, slots, search)),
      entry.product.step,
    );
    if (quantity === '0') continue;
    if (blockades.length + slots.length > MAX_BLOCKADES)
      return { blockades, missing, isFull: true, passedOver: false };
    search.budget.spend(STEPS_PER_BLOCKADE * slots.length);
    const place = {
      resourceId: candidate.resource.resourceId,
      instanceId: candidate.instance.instanceId,
      quantity,
    };
    blockades.push(...slots.map(({ from, to }) => ({ ...place, slot: { from, to } })));
    missing = minus(missing, quantity);
    if (missing === '0') break;
  }
  return { blockades, missing, isFull: false, passedOver: false };
}
