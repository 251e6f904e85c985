import { Field, is, MAX_KEYS, OptionalField, type Scope } from '@daybook/contract';
import {
  type Condition,
  fail,
  fieldConditionsOf,
  type FieldError,
  type Instant,
  ok,
  quoted,
  type Decimal,
  formatDecimal,
  invalid,
  type JsonObject,
  Quantity,
  type Result,
} from '@daybook/kernel';
import { withoutBlanks } from './domain/instances/serials';
import type { ProductLabels } from './domain/facts';

const CRITERIA_FIELDS = [
  'id',
  'productId',
  'serialNumber',
  'batchId',
  'quantity',
  'expiryDate',
  'resourceId',
  'location',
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

/** A serial number or batch id. The tab or line end with which a scanner closes it counts as a blank. */
export const scannedId: typeof is.id = {
  ...is.id,
  read(value) {
    const asSent = is.id.read(value);
    return asSent.ok || typeof value !== 'string' || value === ''
      ? asSent
      : is.id.read(withoutBlanks(value) || ' ');
  },
};

export const featuresRule = is.mapOf(is.orNull(is.scalar), { max: MAX_KEYS });

export const MAX_SLOTS = 1000;

export const aboveZero = is.refined(is.notNegative, (value) =>
  value.isZero() ? fail('must be above zero') : ok(value),
);

export const APPLIES_AT = 'The date of the movement and its posting. Now by default.';
export const DISPLACE = 'Takes what is gone from the newest locks, which then wait for it.';

/** For a definition's `scopesFor`. */
export function scopesToName(accountId: string | undefined): Scope[] {
  return accountId === undefined ? [] : ['accounting:write'];
}

export class VersionedBody {
  @OptionalField(is.version, "The `version` in the inventory entry's view.")
  readonly expectedVersion?: number;
}

export class InstanceBody extends VersionedBody {
  @Field(is.id)
  readonly instanceId!: string;
}

export class InstanceMovementBody extends InstanceBody {
  @OptionalField(is.instant, APPLIES_AT)
  readonly appliesAt?: Instant;
}

export class ProductMovementBody extends VersionedBody {
  @Field(is.id)
  readonly productId!: string;

  @OptionalField(is.instant, APPLIES_AT)
  readonly appliesAt?: Instant;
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

export class ProductBody {
  @Field(is.id)
  readonly productId!: string;
}

export class ProductLabelsBody extends ProductBody {
  @OptionalField(is.id)
  readonly name?: string;

  @OptionalField(is.metadata)
  readonly metadata?: JsonObject;

  @OptionalField(is.mapOf(aboveZero, { max: MAX_KEYS }), "Pack sizes by name, each in the product's unit.")
  readonly units?: Readonly<Record<string, Decimal>>;
}

/** A pack cannot take the name of a unit that already converts to the product's. */
export function labelsOf({ name, metadata, units }: ProductLabelsBody, unit: string): Result<ProductLabels> {
  const packs = Object.entries(units ?? {});
  const [taken] = packs.find(([pack]) => Quantity.of(0, pack).amountIn(unit).ok) ?? [];
  if (taken !== undefined)
    return invalid([{ field: `units.${taken}`, message: `is already a unit that converts to ${unit}` }]);
  return ok({
    name,
    metadata,
    units: units && Object.fromEntries(packs.map(([pack, size]) => [pack, formatDecimal(size)])),
  });
}
