import { defineCommand, Field, is, OptionalField, type Session } from '@daybook/contract';
import type { FieldError, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideReceipt, type FeatureChanges } from '../domain/instances/receipt-and-update';
import { InstanceOrigin } from '../domain/streams';
import { featuresRule, VersionedBody } from '../fields';
import { ProductDefinitionValidators } from '../product-definition-validators';
import { changeInstance, viewOf } from '../steps/change';
import { mapInstance } from '../steps/mapping';
import { openEntry, type OpenInstance } from '../steps/open';
import { openInstances, pack } from '../steps/packages';
import { type InstanceView, instanceViewSchema } from '../views/instance';

export const MAX_CONTENTS = 1000;

export class CreateInstanceBody extends VersionedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly productId!: string;

  @OptionalField(is.id)
  readonly serialNumber?: string;

  @OptionalField(is.id)
  readonly batchId?: string;

  @OptionalField(is.quantity, '1 by default.')
  readonly quantity?: Quantity;

  @OptionalField(is.date, 'The last day on which it is good, in UTC. By default the feature of this name.')
  readonly expiryDate?: string;

  @OptionalField(featuresRule)
  readonly features?: FeatureChanges;

  @OptionalField(is.boolean, '`false` leaves it without a resource, so that it cannot be locked.')
  readonly available?: boolean;

  @OptionalField(is.id, 'By default it gets a resource of its own.')
  readonly resourceId?: string;

  @OptionalField(is.listOf(is.id, { min: 1, max: MAX_CONTENTS }), 'Makes it a package of these instances.')
  readonly contents?: readonly string[];

  static check({ available, resourceId, contents = [] }: CreateInstanceBody): FieldError[] {
    if (available === false && resourceId !== undefined) {
      return [{ field: 'resourceId', message: 'cannot be given when available is false' }];
    }
    return new Set(contents).size < contents.length
      ? [{ field: 'contents', message: 'must not name an instance twice' }]
      : [];
  }
}

export class CreateInstance extends defineCommand({
  name: 'CreateInstance',
  summary: 'Receive goods, or make a package',
  route: 'POST /instances',
  creates: true,
  scopes: ['inventory:write'],
  body: CreateInstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(CreateInstance)
export class CreateInstanceHandler implements ICommandHandler<CreateInstance> {
  constructor(private readonly validators: ProductDefinitionValidators) {}

  async execute({ body, session }: CreateInstance): Promise<Result<InstanceView>> {
    const added = await add(session, body);
    const mapped =
      added.ok && body.available !== false ? await mapInstance(session, added.value, body.resourceId) : added;
    return mapped.flatMap((opened) => this.validators.check(opened.entry.product, viewOf(opened)));
  }
}

async function add(session: Session, body: CreateInstanceBody): Promise<Result<OpenInstance>> {
  const entry = await openEntry(session, body.productId, body.expectedVersion);
  if (!entry.ok) return entry;
  const id = await session.claimId(InstanceOrigin, body.id);
  if (!id.ok) return id;
  const contents = await openInstances(session, body.contents);
  if (!contents.ok) return contents;

  const byId = new Map(
    contents.value.flatMap(({ instances }) => instances.map((one) => [one.instanceId, one])),
  );
  const inOrder = (body.contents ?? []).flatMap((instanceId) => byId.get(instanceId) ?? []);
  const receipt = decideReceipt(entry.value, id.value, body, inOrder);
  if (!receipt.ok) return receipt;
  const added = await changeInstance(session, entry.value, id.value, [receipt.value]);
  return (await pack(session, id.value, contents.value)).map(() => added);
}
