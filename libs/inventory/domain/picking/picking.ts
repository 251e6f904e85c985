// Chooses the blockades of a new lock: all that it asks for, or a refusal.
import { type Condition, type Failure, type Instant, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, least, minus, plus } from '../amounts';
import { type Entry, findInstance, resourceOf } from '../entry/state';
import type { BlockadeFacts, Slot } from '../events';
import { freeOf } from '../instances/instance';
import { isSerialised } from '../products/product';
import { withinCapacity } from '../resources/resource';
import { type Candidate, candidatesOf, freePlacesOf, isIndivisible, meets } from './candidates';

/** With ids as long as UUIDs, this many fit in one commit, both as a lock and as its fulfilment. */
export const MAX_BLOCKADES = 5000;

export interface Wish {
  readonly instanceId?: string;
  readonly criteria?: Condition;
}

export function pickQuantity(
  entry: Entry,
  wanted: string,
  { criteria }: Wish,
  now: Instant,
): Result<BlockadeFacts[]> {
  if (hasOnlyUnmapped(entry)) return nothingMapped(entry);
  const unheld = minus(entry.onHand, entry.held);
  if (exceeds(wanted, unheld)) return insufficient(entry, wanted, `${unheld} on hand and not held`);

  const blockades: BlockadeFacts[] = [];
  const heldByResource = new Map<string, string>();
  const filled = new Set<string>();
  let needed = wanted;
  for (const { instance, resource } of candidatesOf(entry, now, { criteria, filled })) {
    if (isSerialised(entry.product) && exceeds('1', needed)) break;
    const { resourceId, capacity } = resource;
    const held = heldByResource.get(resourceId) ?? resource.held;
    const quantity = withinCapacity({ capacity, held }, least(needed, freeOf(instance)));
    if (quantity !== instance.quantity && isIndivisible(entry, instance, resource)) continue;
    if (blockades.push({ resourceId, instanceId: instance.instanceId, quantity }) > MAX_BLOCKADES)
      return tooMany();
    needed = minus(needed, quantity);
    if (needed === '0') return ok(blockades);
    heldByResource.set(resourceId, plus(held, quantity));
    if (heldByResource.get(resourceId) === capacity) filled.add(resourceId);
  }
  return insufficient(entry, wanted, `${minus(wanted, needed)} that this lock can take`);
}

export function pickInstance(
  entry: Entry,
  instanceId: string,
  asked: string | undefined,
  { criteria }: Wish,
): Result<BlockadeFacts[]> {
  return namedOffer(entry, instanceId).flatMap(({ instance, resource }) => {
    const quantity = asked ?? instance.quantity;
    const subject = `The instance ${quoted(instanceId)}`;
    const { unit } = entry.product;
    if (!meets(entry, instance, criteria))
      return refuse('INSUFFICIENT_QUANTITY', `${subject} does not meet the criteria.`);
    if (exceeds(instance.quantity, quantity) && isIndivisible(entry, instance, resource)) {
      return refuse(
        'INVALID_LOCK',
        `${subject} is locked whole: ${instance.quantity} ${unit}, not ${quantity}.`,
      );
    }
    const most = least(instance.quantity, resource.capacity ?? instance.quantity);
    if (most === '0' || exceeds(quantity, most)) {
      return refuse('INSUFFICIENT_QUANTITY', `${subject} offers at most ${most} ${unit}.`);
    }
    const free = withinCapacity(resource, freeOf(instance));
    return exceeds(quantity, free)
      ? refuse('ALREADY_LOCKED', `${subject} has ${free} ${unit} free, and the lock asks for ${quantity}.`)
      : ok([{ resourceId: resource.resourceId, instanceId, quantity }]);
  });
}

export function pickSlots(
  entry: Entry,
  wanted: string,
  slots: readonly Slot[],
  { instanceId, criteria }: Wish,
  now: Instant,
): Result<BlockadeFacts[]> {
  const named = instanceId === undefined ? undefined : namedOffer(entry, instanceId);
  if (named && !named.ok) return named;
  if (hasOnlyUnmapped(entry)) return nothingMapped(entry);
  const candidates = named
    ? [named.value].filter(({ instance }) => meets(entry, instance, criteria))
    : candidatesOf(entry, now, { criteria, during: slots });

  const blockades: BlockadeFacts[] = [];
  let needed = wanted;
  for (const candidate of candidates) {
    const quantity = least(needed, freePlacesOf(entry, candidate, slots));
    if (quantity === '0') continue;
    const place = {
      resourceId: candidate.resource.resourceId,
      instanceId: candidate.instance.instanceId,
      quantity,
    };
    if (blockades.push(...slots.map(({ from, to }) => ({ ...place, slot: { from, to } }))) > MAX_BLOCKADES)
      return tooMany();
    needed = minus(needed, quantity);
    if (needed === '0') return ok(blockades);
  }
  return refuse(
    'SLOT_NOT_AVAILABLE',
    `${quoted(instanceId ?? entry.product.productId)} has ${minus(wanted, needed)} of the ${wanted} places asked for free in all the slots.`,
  );
}

function namedOffer(entry: Entry, instanceId: string): Result<Candidate> {
  return findInstance(entry, instanceId).flatMap((instance) => {
    const resource = resourceOf(entry, instance);
    return resource
      ? ok({ instance, resource })
      : refuse('NO_RESOURCE_FOR_INSTANCE', `The instance ${quoted(instanceId)} is not mapped to a resource.`);
  });
}

function insufficient({ product }: Entry, wanted: string, found: string): Failure {
  return refuse(
    'INSUFFICIENT_QUANTITY',
    `The lock asks for ${wanted} ${product.unit}, and ${quoted(product.productId)} has ${found}.`,
  );
}

function hasOnlyUnmapped({ instances, mappedInstances }: Entry): boolean {
  return instances.size > 0 && mappedInstances === 0;
}

function nothingMapped({ product }: Entry): Failure {
  return refuse(
    'NO_RESOURCES_MAPPED',
    `No instance of ${quoted(product.productId)} is mapped to a resource.`,
  );
}

function tooMany(): Failure {
  return refuse(
    'TOO_LARGE',
    `One lock may have at most ${MAX_BLOCKADES} blockades. Take the stock in several locks.`,
  );
}
