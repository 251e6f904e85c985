import { Field, is, MAX_KEYS, OptionalField } from '@daybook/contract';
import {
  type Condition,
  fail,
  fieldConditionsOf,
  type FieldError,
  type Instant,
  ok,
  quoted,
} from '@daybook/kernel';

const CRITERIA_FIELDS = [
  'id',
  'productId',
  'serialNumber',
  'batchId',
  'quantity',
  'expiryDate',
  'resourceId',
  'createdAt',
  'removedAt',
];

export const criteriaRule = is.refined(is.condition, (criteria: Condition) => {
  const unknown = fieldConditionsOf(criteria).find(
    ({ field }) => !CRITERIA_FIELDS.includes(field) && !/^features\../s.test(field),
  );
  return unknown
    ? fail(
        `has the unknown field ${quoted(unknown.field)}: use ${CRITERIA_FIELDS.join(', ')} or features.NAME`,
      )
    : ok(criteria);
});

export const featuresRule = is.mapOf(is.orNull(is.scalar), { max: MAX_KEYS });

export class VersionedBody {
  @OptionalField(is.version, "The `version` in the inventory entry's view.")
  readonly expectedVersion?: number;
}

export class InstanceBody extends VersionedBody {
  @Field(is.id)
  readonly instanceId!: string;
}

export class LockBody extends VersionedBody {
  @Field(is.id)
  readonly lockId!: string;

  @Field(is.id, 'Must be the owner of the lock.')
  readonly owner!: string;
}

export class SlotInput {
  @Field(is.instant)
  readonly from!: Instant;

  @Field(is.instant, 'Exclusive.')
  readonly to!: Instant;

  static check({ from, to }: SlotInput): FieldError[] {
    return to > from ? [] : [{ field: 'to', message: 'must be after from' }];
  }
}

export const TTL_WITH_EXPIRES_AT: FieldError = {
  field: 'expiresAt',
  message: 'cannot be given together with ttl',
};
