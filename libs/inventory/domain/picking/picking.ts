// Chooses the blockades of a new lock: all that it asks for, what there is if it waits, or a refusal.
import { type Failure, ok, quantityJson, quoted, refuse, type Result } from '@daybook/kernel';
import { exceeds, least, minus } from '../amounts';
import { withinSteps } from '../effort';
import { type Entry, findInstance, resourceOf } from '../entry/state';
import type { BlockadeFacts, Slot, Wish } from '../facts';
import { freeOf } from '../instances/instance';
import { withinCapacity } from '../resources/resource';
import { type Candidate, candidatesOf, isIndivisible, type Search, suits } from './candidates';
import { gatherPlaces, gatherQuantity, MAX_BLOCKADES } from './gathering';

export interface Picked {
  readonly blockades: readonly BlockadeFacts[];
  /** What the lock waits for. */
  readonly missing: string;
}

type Request = Wish & { readonly wait?: boolean };

export function pickQuantity(entry: Entry, wanted: string, request: Request, search: Search): Result<Picked> {
  if (request.wait) return ok(gatherQuantity(entry, wanted, request, search, MAX_BLOCKADES));
  if (hasOnlyUnmapped(entry)) return nothingMapped(entry);
  const { unit, productId } = entry.product;
  const short = (available: string, found: string): Failure =>
    insufficient(
      entry,
      wanted,
      available,
      `The lock asks for ${wanted} ${unit}, and ${quoted(productId)} has ${found}.`,
    );

  const unheld = minus(entry.onHand, entry.held);
  if (exceeds(wanted, unheld)) {
    // The refusal is certain, so counting what the lock could take must not turn it into another.
    const counted = withinSteps(search.budget, search.budget.left / 4, (budget) =>
      gatherQuantity(entry, wanted, request, { ...search, budget }, Infinity),
    );
    return short(counted ? minus(wanted, counted.missing) : unheld, `${unheld} on hand and not held`);
  }
  const gathered = gatherQuantity(entry, wanted, request, search, MAX_BLOCKADES);
  if (gathered.isFull) return tooMany();
  const found = minus(wanted, gathered.missing);
  return found === wanted ? ok(gathered) : short(found, `${found} that this lock can take`);
}

export function pickInstance(
  entry: Entry,
  instanceId: string,
  asked: string | undefined,
  wish: Wish,
  { budget }: Search,
): Result<Picked> {
  return namedOffer(entry, instanceId).flatMap(({ instance, resource }) => {
    const quantity = asked ?? instance.quantity;
    const subject = `The instance ${quoted(instanceId)}`;
    const { unit } = entry.product;
    if (wish.location !== undefined && wish.location !== instance.location)
      return insufficient(entry, quantity, '0', `${subject} is not at ${quoted(wish.location)}.`);
    if (!suits(entry, instance, wish, budget))
      return insufficient(entry, quantity, '0', `${subject} does not meet the criteria.`);
    if (exceeds(instance.quantity, quantity) && isIndivisible(entry, instance, resource))
      return refuse(
        'INVALID_LOCK',
        `${subject} is locked whole: ${instance.quantity} ${unit}, not ${quantity}.`,
      );
    const most = least(instance.quantity, resource.capacity ?? instance.quantity);
    const free = withinCapacity(resource, freeOf(instance));
    if (most === '0' || exceeds(quantity, most))
      return insufficient(entry, quantity, free, `${subject} offers at most ${most} ${unit}.`);
    return exceeds(quantity, free)
      ? refuse('ALREADY_LOCKED', `${subject} has ${free} ${unit} free, and the lock asks for ${quantity}.`)
      : ok({ blockades: [{ resourceId: resource.resourceId, instanceId, quantity }], missing: '0' });
  });
}

export function pickSlots(
  entry: Entry,
  wanted: string,
  request: Request & { readonly slots: readonly Slot[] },
  search: Search,
): Result<Picked> {
  const { instanceId, slots, wait } = request;
  const named = instanceId === undefined ? undefined : namedOffer(entry, instanceId);
  if (named && !named.ok) return named;
  if (hasOnlyUnmapped(entry) && !wait) return nothingMapped(entry);
  const candidates = named
    ? [named.value].filter(({ instance }) => suits(entry, instance, request, search.budget))
    : candidatesOf(entry, request, search);

  const gathered = gatherPlaces(entry, wanted, slots, candidates, search);
  if (gathered.isFull) return tooMany();
  if (gathered.missing === '0') return ok(gathered);
  if (wait) return ok({ blockades: [], missing: wanted });
  return refuse(
    'SLOT_NOT_AVAILABLE',
    `${quoted(instanceId ?? entry.product.productId)} has ${minus(wanted, gathered.missing)} of the ${wanted} places asked for free in all the slots.`,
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

function insufficient(
  { product: { productId, unit } }: Entry,
  requested: string,
  available: string,
  detail: string,
): Failure {
  return refuse('INSUFFICIENT_QUANTITY', detail, {
    productId,
    requested: quantityJson(requested, unit),
    available: quantityJson(available, unit),
  });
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
