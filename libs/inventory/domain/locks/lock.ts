import { type Failure, type Instant, present, quoted, refuse } from '@daybook/kernel';
import { exceeds, plus } from '../amounts';
import type { ResourceLocked } from '../events';
import type { Blockade, BlockadeFacts, LockTerms, Slot } from '../facts';
import type { ShippedGoods } from './shipped';

export const LOCK_STATUSES = ['ACTIVE', 'RELEASED', 'FULFILLED', 'EXPIRED', 'WAITING'] as const;
export type LockStatus = (typeof LOCK_STATUSES)[number];

/** Plain JSON. A lock that neither has blockades nor waits has ended. */
export interface Lock extends LockTerms {
  readonly status: LockStatus;
  readonly startedAt: Instant;
  /** In the order of their numbers. */
  readonly blockades: readonly Blockade[];
  /** The highest number that a blockade of it has had. */
  readonly lastNumber: number;
  /** For a booking, the places in its fullest slot. */
  readonly held: string;
  readonly waitingFor: string;
  readonly shipped: readonly ShippedGoods[];
}

export interface StockedLock extends Lock {
  /** The lower, the older. */
  readonly order: number;
}

const NOTHING_SHIPPED: readonly ShippedGoods[] = [];

export function blockadeIdOf(lockId: string, { number }: Pick<Blockade, 'number'>): string {
  return `${lockId}:${number}`;
}

export function lockOf({ data }: ResourceLocked, startedAt: Instant, order = 0): StockedLock {
  const blockades = data.blockades.map(({ resourceId, instanceId, quantity, slot }, index) => ({
    number: index + 1,
    resourceId,
    instanceId,
    quantity,
    slot,
  }));
  return lockWith(data, { blockades, startedAt, order, waitingFor: data.waitingFor ?? '0' });
}

/** Every lock has the same fields in the same order, which keeps copying them fast. */
export function lockWith(
  terms: LockTerms,
  {
    blockades,
    startedAt,
    order,
    waitingFor,
  }: Pick<StockedLock, 'blockades' | 'startedAt' | 'order' | 'waitingFor'>,
): StockedLock {
  const { lockId, owner, reason, expiresAt, named, by, metadata, controller } = terms;
  const { instanceId, location, criteria, criteriaOmitted, slots } = terms;
  return {
    lockId,
    owner,
    reason,
    expiresAt,
    named,
    by,
    metadata,
    controller,
    instanceId,
    location,
    criteria,
    criteriaOmitted,
    slots,
    status: waitingFor === '0' ? 'ACTIVE' : 'WAITING',
    startedAt,
    order,
    blockades,
    lastNumber: blockades.at(-1)?.number ?? 0,
    held: heldIn(blockades),
    waitingFor,
    shipped: NOTHING_SHIPPED,
  };
}

/** Whether it can still be fulfilled, be extended and run out. */
export function isOpen({ status }: Pick<Lock, 'status'>): boolean {
  return status === 'ACTIVE' || status === 'WAITING';
}

export function hasEnded({ blockades, waitingFor }: Lock): boolean {
  return blockades.length === 0 && waitingFor === '0';
}

export function heldIn(blockades: readonly BlockadeFacts[]): string {
  if (!blockades[0]?.slot) return blockades.reduce((sum, { quantity }) => plus(sum, quantity), '0');
  const bySlot = new Map<Instant | undefined, string>();
  for (const { slot, quantity } of blockades)
    bySlot.set(slot?.from, plus(bySlot.get(slot?.from) ?? '0', quantity));
  return [...bySlot.values()].reduce((most, held) => (exceeds(held, most) ? held : most), '0');
}

/** From the start of a booking's first slot to the end of its last. */
export function spanOf(blockades: readonly Pick<BlockadeFacts, 'slot'>[]): Slot {
  return blockades
    .map(({ slot }) => present(slot, 'the slot'))
    .reduce((a, b) => ({ from: a.from < b.from ? a.from : b.from, to: a.to > b.to ? a.to : b.to }));
}

export function notActive(lockId: string): Failure {
  return refuse('LOCK_NOT_ACTIVE', `The lock ${quoted(lockId)} was released or fulfilled, or has run out.`);
}

export function invalidLock(detail: string): Failure {
  return refuse('INVALID_LOCK', detail);
}

export function controlled({ lockId, owner, controller = 'module' }: LockTerms): Failure {
  return refuse(
    'CONTROLLED',
    `The lock ${quoted(lockId)} belongs to the ${controller} ${quoted(owner)}, and changes only through it.`,
  );
}
