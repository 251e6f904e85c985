import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import type { Condition, FieldError, Instant, JsonObject, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InventoryEntry } from '../domain/entry/aggregate';
import { LOCK_REASONS, type LockReason } from '../domain/facts';
import { LockOrigin } from '../domain/streams';
import { criteriaRule, MAX_SLOTS, SlotInput, TTL_WITH_EXPIRES_AT, VersionedBody } from '../fields';
import { takeLock, viewOfLock } from '../steps/locks';
import { type LockView, lockViewSchema } from '../views/lock';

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

  @OptionalField(is.id, 'Takes only what is there.')
  readonly location?: string;

  @OptionalField(is.boolean, 'Waits for what is lacking, rather than being refused.')
  readonly wait?: boolean;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;

  static check({ ttl, expiresAt }: LockInventoryBody): FieldError[] {
    return ttl !== undefined && expiresAt !== undefined ? [TTL_WITH_EXPIRES_AT] : [];
  }
}

export class LockInventory extends defineCommand({
  name: 'LockInventory',
  summary: 'Hold a quantity, an instance or time slots, or wait for them',
  route: 'POST /locks',
  creates: true,
  scopes: ['inventory:write'],
  needs: ({ id, productId }) => [
    [LockOrigin, id],
    [InventoryEntry, productId],
  ],
  body: LockInventoryBody,
  result: lockViewSchema,
}) {}

@CommandHandler(LockInventory)
export class LockInventoryHandler implements ICommandHandler<LockInventory> {
  async execute({ body, session }: LockInventory): Promise<Result<LockView>> {
    return (await takeLock(session, body)).map((taken) => viewOfLock(session, taken));
  }
}
