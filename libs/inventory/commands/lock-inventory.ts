import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import {
  type Condition,
  type FieldError,
  type Instant,
  ok,
  type Quantity,
  type Result,
} from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { LOCK_REASONS, type LockReason } from '../domain/events';
import { lockOf } from '../domain/locks/lock';
import { decideLock } from '../domain/locks/locking';
import { inventoryEvents, LockOrigin } from '../domain/streams';
import { criteriaRule, SlotInput, TTL_WITH_EXPIRES_AT, VersionedBody } from '../fields';
import { openEntry } from '../steps/open';
import { lockView, type LockView, lockViewSchema } from '../views/lock';

const MAX_SLOTS = 1000;

export class LockInventoryBody extends VersionedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly productId!: string;

  @Field(is.id, 'Whom the stock is held for, such as an order.')
  readonly owner!: string;

  @OptionalField(is.oneOf(LOCK_REASONS), '`RESERVATION` by default.')
  readonly reason?: LockReason;

  @OptionalField(is.quantity, 'With slots, the number of places: 1 by default.')
  readonly quantity?: Quantity;

  @OptionalField(is.id, 'Takes this instance: all of it, or `quantity` of it.')
  readonly instanceId?: string;

  @OptionalField(
    is.listOf(is.object(SlotInput), { max: MAX_SLOTS }),
    'The periods to book, for a TEMPORAL product.',
  )
  readonly slots?: readonly SlotInput[];

  @OptionalField(criteriaRule, 'Takes only instances that meet it.')
  readonly criteria?: Condition;

  @OptionalField(is.duration, 'How long it lasts. Without this or `expiresAt`, until it is released.')
  readonly ttl?: string;

  @OptionalField(is.instant)
  readonly expiresAt?: Instant;

  static check({ ttl, expiresAt }: LockInventoryBody): FieldError[] {
    return ttl !== undefined && expiresAt !== undefined ? [TTL_WITH_EXPIRES_AT] : [];
  }
}

export class LockInventory extends defineCommand({
  name: 'LockInventory',
  summary: 'Hold a quantity, an instance or time slots: all of it or nothing',
  route: 'POST /locks',
  creates: true,
  scopes: ['inventory:write'],
  body: LockInventoryBody,
  result: lockViewSchema,
}) {}

@CommandHandler(LockInventory)
export class LockInventoryHandler implements ICommandHandler<LockInventory> {
  async execute({ body, session }: LockInventory): Promise<Result<LockView>> {
    const entry = await openEntry(session, body.productId, body.expectedVersion);
    if (!entry.ok) return entry;
    const id = await session.claimId(LockOrigin, body.id);
    const event = id.flatMap((lockId) => decideLock(entry.value, lockId, body, session.now));
    if (!event.ok) return event;
    await session.record(inventoryEvents, [event.value]);
    return ok(lockView(entry.value.product, lockOf(event.value, session.now)));
  }
}
