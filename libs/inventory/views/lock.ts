import { schema, type Shown } from '@daybook/contract';
import { quantityJson, Validity } from '@daybook/kernel';
import { type Blockade, LOCK_REASONS, type Product, type Slot } from '../domain/facts';
import { blockadeIdOf, type Lock, LOCK_STATUSES } from '../domain/locks/lock';

const { text, instant, quantity, nullable, list, oneOf } = schema;

const blockade = {
  id: text,
  resourceId: text,
  instanceId: text,
  quantity,
  slot: nullable(schema.of<Slot>('Slot', { from: instant, to: instant })),
  /** Where its instance is now. */
  location: nullable(text),
};

const lockParticulars = {
  owner: text,
  reason: oneOf(LOCK_REASONS),
  status: oneOf(LOCK_STATUSES),
  validity: schema.validity,
};

const blockadeViewSchema = schema.object('BlockadeView', blockade);
export type BlockadeView = Shown<typeof blockadeViewSchema>;

export const lockViewSchema = schema.object('LockView', {
  id: text,
  productId: text,
  ...lockParticulars,
  /** Those that are still held. */
  blockades: list(blockadeViewSchema),
  waitingFor: quantity,
  /** One for each instance, with what it left at. */
  shipped: list(
    schema.object('ShippedView', {
      instanceId: text,
      quantity,
      returned: quantity,
      cost: nullable(schema.money),
    }),
  ),
  metadata: schema.jsonObject,
});
export type LockView = Shown<typeof lockViewSchema>;

/** A blockade shown apart from its lock, and so with that lock's particulars. */
export const holdViewSchema = schema.object('HoldView', {
  ...blockade,
  lockId: text,
  ...lockParticulars,
});
export type HoldView = Shown<typeof holdViewSchema>;

export type LocationOf = (instanceId: string) => string | undefined;

export function lockView(
  { productId, unit }: Pick<Product, 'productId' | 'unit'>,
  lock: Lock,
  locationOf: LocationOf,
): LockView {
  const { lockId: id, owner, reason, status } = lock;
  const blockades = lock.blockades.map((blockade) =>
    blockadeView(unit, id, blockade, locationOf(blockade.instanceId)),
  );
  const shipped = lock.shipped.map(({ instanceId, quantity: amount, returned, cost }) => ({
    instanceId,
    quantity: quantityJson(amount, unit),
    returned: quantityJson(returned, unit),
    cost: cost ? { ...cost } : null,
  }));
  const [waitingFor, metadata] = [
    quantityJson(lock.waitingFor, unit),
    lock.metadata ? structuredClone(lock.metadata) : {},
  ];
  return {
    id,
    productId,
    owner,
    reason,
    status,
    validity: validityOf(lock),
    blockades,
    waitingFor,
    shipped,
    metadata,
  };
}

/** Without its location, which changes whenever the instance moves. */
export function holdView(unit: string, lock: Lock, blockade: Blockade): HoldView {
  const { lockId, owner, reason, status } = lock;
  return {
    lockId,
    owner,
    reason,
    status,
    validity: validityOf(lock),
    ...blockadeView(unit, lockId, blockade, undefined),
  };
}

function blockadeView(
  unit: string,
  lockId: string,
  blockade: Blockade,
  location: string | undefined,
): BlockadeView {
  const { resourceId, instanceId, quantity, slot } = blockade;
  const id = blockadeIdOf(lockId, blockade);
  return {
    id,
    resourceId,
    instanceId,
    quantity: quantityJson(quantity, unit),
    slot: slot ? { ...slot } : null,
    location: location ?? null,
  };
}

function validityOf({ startedAt, expiresAt }: Lock): Validity {
  return { from: startedAt, to: expiresAt ?? null };
}
