// Checks an entry from its instances and locks alone. It shares no arithmetic with the code that keeps the sums.
import { type Decimal, type Instant, quoted, sumOf, ZERO } from '@daybook/kernel';
import type { Blockade } from '../facts';
import type { StockedInstance } from '../instances/instance';
import type { Entry } from './state';

/** The first invariant that an entry's state breaks; undefined if it is sound. It reads the whole state. */
export function inventoryFaultOf(state: Entry | null): string | undefined {
  if (!state) return undefined;
  const [fault] = faultsOf(state);
  return fault;
}

function* faultsOf(entry: Entry): Generator<string> {
  const blockades = grouped(
    [...entry.locks.values()].flatMap((lock) => lock.blockades),
    ({ instanceId }) => instanceId,
  );
  for (const [instanceId, own] of blockades) {
    if (!entry.instances.has(instanceId) && own.some(({ slot }) => !slot))
      yield `the instance ${quoted(instanceId)} is held, but not in stock`;
  }
  const instances = [...entry.instances.values()];
  for (const instance of instances) {
    for (const fault of instanceFaultsOf(instance, blockades.get(instance.instanceId) ?? [])) {
      yield `the instance ${quoted(instance.instanceId)} ${fault}`;
    }
  }
  for (const [serialNumber, sharing] of grouped(instances, (instance) => instance.serialNumber)) {
    if (sharing.length > 1)
      yield `the serial number ${quoted(serialNumber)} is in stock ${sharing.length} times`;
  }
  yield* resourceFaultsOf(
    entry,
    grouped(instances, ({ resourceId }) => resourceId),
  );

  const [onHand, held] = [
    sumOf(instances.map(({ quantity }) => quantity)),
    sumOf(instances.map((instance) => instance.held)),
  ];
  if (!onHand.equals(entry.onHand))
    yield `${entry.onHand} is counted as on hand, but the instances come to ${onHand.toFixed()}`;
  if (!held.equals(entry.held))
    yield `${entry.held} is counted as held, but blockades and packages come to ${held.toFixed()}`;
  yield* costingFaultsOf(entry);
}

function* costingFaultsOf({ costing, onHand, instances }: Entry): Generator<string> {
  if (!costing) return;
  const layers = [...costing.layers.values()];
  const [quantity, worth] = [
    sumOf(layers.map((layer) => layer.quantity)),
    sumOf(layers.map((layer) => layer.worth)),
  ];
  if (!quantity.equals(onHand)) yield `${onHand} is on hand, but the layers hold ${quantity.toFixed()}`;
  if (!worth.equals(costing.value))
    yield `the value is counted as ${costing.value}, but the layers are worth ${worth.toFixed()}`;
  for (const layer of layers) {
    if (!ZERO.lessThan(layer.quantity) || ZERO.greaterThan(layer.worth))
      yield `a layer of ${layer.quantity} is worth ${layer.worth}`;
    if (layer.instanceId !== undefined && instances.get(layer.instanceId)?.quantity !== layer.quantity)
      yield `the instance ${quoted(layer.instanceId)} does not have the ${layer.quantity} of its layer`;
  }
}

function* instanceFaultsOf(
  { quantity, held, packageId, resourceId, reducedAt }: StockedInstance,
  blockades: readonly Blockade[],
): Generator<string> {
  const outright = blockades.filter(({ slot }) => !slot);
  const taken = sumOf(outright.map((blockade) => blockade.quantity)).plus(
    packageId === undefined ? 0 : quantity,
  );
  if (taken.greaterThan(quantity)) yield `has ${quantity} on hand, but ${taken.toFixed()} held`;
  if (!taken.equals(held))
    yield `counts ${held} as held, but its blockades and package come to ${taken.toFixed()}`;
  if (outright.some((blockade) => blockade.resourceId !== resourceId))
    yield 'is held through a resource that it is not mapped to';

  const changes = blockades.flatMap(({ slot, quantity: places }): [Instant, Decimal][] =>
    slot && slot.to > (reducedAt ?? '')
      ? [
          [slot.from, ZERO.plus(places)],
          [slot.to, ZERO.minus(places)],
        ]
      : [],
  );
  // At one instant the bookings that end go first, so that adjacent slots do not clash.
  changes.sort(([a, first], [b, second]) => (a === b ? first.comparedTo(second) : a < b ? -1 : 1));
  let booked = ZERO;
  for (const [at, change] of changes) {
    booked = booked.plus(change);
    if (booked.greaterThan(quantity))
      yield `has ${quantity} places, but ${booked.toFixed()} are booked at ${at}`;
  }
}

function* resourceFaultsOf(
  { resources }: Entry,
  members: ReadonlyMap<string, readonly StockedInstance[]>,
): Generator<string> {
  for (const resourceId of members.keys()) {
    if (!resources.has(resourceId))
      yield `the resource ${quoted(resourceId)} has instances, but does not exist`;
  }
  for (const { resourceId, kind, capacity, held } of resources.values()) {
    const instances = members.get(resourceId) ?? [];
    const taken = sumOf(instances.map((instance) => instance.held));
    const subject = `the resource ${quoted(resourceId)}`;
    if (kind !== 'POOL' && instances.length > 1)
      yield `${subject} is ${kind}, but has ${instances.length} instances`;
    if (!taken.equals(held))
      yield `${subject} counts ${held} as held, but its instances come to ${taken.toFixed()}`;
    if (capacity !== undefined && taken.greaterThan(capacity))
      yield `${subject} has a capacity of ${capacity}, but ${taken.toFixed()} held`;
  }
}

function grouped<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
