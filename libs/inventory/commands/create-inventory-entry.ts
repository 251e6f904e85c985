import { defineCommand, Field, is, MAX_KEYS, OptionalField } from '@daybook/contract';
import {
  alreadyExists,
  type Decimal,
  type FieldError,
  formatDecimal,
  ok,
  ONE,
  type Result,
  type Scalar,
} from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InventoryEntry } from '../domain/entry/aggregate';
import {
  FEATURE_TYPES,
  type FeatureType,
  SERIAL_FORMATS,
  type SerialFormat,
  TRACKING_STRATEGIES,
  type TrackingStrategy,
} from '../domain/facts';
import { isOfType, isSerialised } from '../domain/products/product';
import { inventoryEvents } from '../domain/streams';
import { aboveZero, labelsOf, ProductLabelsBody } from '../fields';
import { type CreatedEntry, createdEntrySchema } from '../views/entry';

const MAX_FEATURE_VALUES = 1000;

export class FeatureDefinitionInput {
  @Field(is.oneOf(FEATURE_TYPES))
  readonly type!: FeatureType;

  @OptionalField(is.boolean)
  readonly required?: boolean;

  @OptionalField(is.listOf(is.scalar, { min: 1, max: MAX_FEATURE_VALUES }), 'The only values allowed.')
  readonly values?: readonly Scalar[];

  static check({ type, values = [] }: FeatureDefinitionInput): FieldError[] {
    const index = values.findIndex((value) => !isOfType(type, value));
    return index < 0 ? [] : [{ field: `values[${index}]`, message: `must be of the type ${type}` }];
  }
}

export class CreateInventoryEntryBody extends ProductLabelsBody {
  @Field(is.oneOf(TRACKING_STRATEGIES))
  readonly trackingStrategy!: TrackingStrategy;

  @OptionalField(is.id, '`pcs` by default.')
  readonly unit?: string;

  @OptionalField(is.oneOf(SERIAL_FORMATS), '`TEXT` by default.')
  readonly serialFormat?: SerialFormat;

  @OptionalField(
    is.mapOf(is.object(FeatureDefinitionInput), { max: MAX_KEYS }),
    "Rules for the instances' features, by name.",
  )
  readonly features?: Readonly<Record<string, FeatureDefinitionInput>>;

  @OptionalField(aboveZero, 'The smallest quantity, such as 1 for whole pieces.')
  readonly step?: Decimal;

  static check({ trackingStrategy, step }: CreateInventoryEntryBody): FieldError[] {
    return step && isSerialised({ trackingStrategy }) && !ONE.modulo(step).isZero()
      ? [
          {
            field: 'step',
            message: 'must divide 1, which is the quantity of an instance with a serial number',
          },
        ]
      : [];
  }
}

export class CreateInventoryEntry extends defineCommand({
  name: 'CreateInventoryEntry',
  summary: 'Start keeping stock of a product',
  route: 'POST /inventory',
  creates: true,
  scopes: ['inventory:write'],
  needs: ({ productId }) => [[InventoryEntry, productId]],
  body: CreateInventoryEntryBody,
  result: createdEntrySchema,
}) {}

@CommandHandler(CreateInventoryEntry)
export class CreateInventoryEntryHandler implements ICommandHandler<CreateInventoryEntry> {
  async execute({ body, session }: CreateInventoryEntry): Promise<Result<CreatedEntry>> {
    const { productId, trackingStrategy, unit = 'pcs', serialFormat = 'TEXT' } = body;
    if (await session.load(InventoryEntry, productId))
      return alreadyExists('inventory entry for the product', productId);
    const features = Object.fromEntries(
      Object.entries(body.features ?? {}).map(([name, { type, required = false, values = null }]) => [
        name,
        { type, required, values },
      ]),
    );
    const labels = labelsOf(body, unit);
    if (!labels.ok) return labels;
    const [entryId, step] = [session.newId(), body.step && formatDecimal(body.step)];
    const data = {
      productId,
      entryId,
      trackingStrategy,
      unit,
      serialFormat,
      features,
      step,
      ...labels.value,
    };
    await session.record(inventoryEvents, [{ type: 'InventoryEntryCreated', data }]);
    return ok({ id: entryId, productId });
  }
}
