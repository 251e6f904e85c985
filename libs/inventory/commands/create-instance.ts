import { defineCommand, Field, is, OptionalField, type Session } from '@daybook/contract';
import type { FieldError, Instant, Money, Quantity, Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkPrice } from '../domain/costing/valuation';
import { InventoryEntry } from '../domain/entry/aggregate';
import type { FeatureChanges } from '../domain/instances/features';
import { decideReceipt } from '../domain/instances/receipt';
import { InstanceOrigin } from '../domain/streams';
import { APPLIES_AT, featuresRule, scopesToName, scannedId, VersionedBody } from '../fields';
import { ProductDefinitionValidators } from '../product-definition-validators';
import { change } from '../steps/door';
import { checkLocation } from '../steps/load';
import { mapInstance } from '../steps/mapping';
import { openEntry, type OpenInstance, withInstance } from '../steps/open';
import { openInstances, pack } from '../steps/packages';
import { instanceView, type InstanceView, instanceViewSchema } from '../views/instance';

export const MAX_CONTENTS = 1000;

export class CreateInstanceBody extends VersionedBody {
  @OptionalField(is.id)
  readonly id?: string;

  @Field(is.id)
  readonly productId!: string;

  @OptionalField(scannedId)
  readonly serialNumber?: string;

  @OptionalField(scannedId)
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

  @OptionalField(is.id)
  readonly location?: string;

  @OptionalField(is.money, 'With costing: what one of it cost.')
  readonly unitCost?: Money;

  @OptionalField(is.money, 'With costing: what all of it cost.')
  readonly cost?: Money;

  @OptionalField(is.id, "With costing: the account that the receipt credits, such as the supplier's.")
  readonly creditAccountId?: string;

  @OptionalField(is.instant, APPLIES_AT)
  readonly appliesAt?: Instant;

  static check({ available, resourceId, contents = [], unitCost, cost }: CreateInstanceBody): FieldError[] {
    if (unitCost && cost) return [{ field: 'cost', message: 'cannot be given together with unitCost' }];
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
  scopesFor: ({ creditAccountId }) => scopesToName(creditAccountId),
  needs: ({ id, productId }) => [
    [InstanceOrigin, id],
    [InventoryEntry, productId],
  ],
  body: CreateInstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(CreateInstance)
export class CreateInstanceHandler implements ICommandHandler<CreateInstance> {
  constructor(private readonly validators: ProductDefinitionValidators) {}

  async execute({ body, session }: CreateInstance): Promise<Result<InstanceView>> {
    const added = await add(session, body);
    if (!added.ok) return added;
    const { entry, instance } = added.value;
    const mapped =
      body.available === false
        ? added
        : await mapInstance(session, entry, instance.instanceId, body.resourceId);
    return mapped.flatMap((opened) =>
      this.validators.check(entry.product, instanceView(entry.product, opened.instance)),
    );
  }
}

async function add(session: Session, body: CreateInstanceBody): Promise<Result<OpenInstance>> {
  const {
    productId,
    unitCost,
    cost,
    creditAccountId: accountId,
    appliesAt,
    contents: contentIds = [],
  } = body;
  const entry = await openEntry(session, productId, body.expectedVersion);
  if (!entry.ok) return entry;
  const id = await session.claimId(InstanceOrigin, body.id);
  if (!id.ok) return id;
  const terms = { unitCost, cost, accountId, appliesAt };
  const checked = (await checkLocation(session, body.location)).flatMap(() =>
    checkPrice(productId, entry.value.costing, terms),
  );
  if (!checked.ok) return checked;
  const contents = await openInstances(session, contentIds, { deep: false });
  if (!contents.ok) return contents;

  const byId = new Map(
    contents.value.flatMap(({ instances }) => instances.map((one) => [one.instanceId, one])),
  );
  const receipt = decideReceipt(
    entry.value,
    id.value,
    body,
    contentIds.flatMap((instanceId) => byId.get(instanceId) ?? []),
  );
  if (!receipt.ok) return receipt;
  const added = (await change(session, entry.value, [receipt.value], terms)).map((changed) =>
    withInstance(changed.entry, id.value),
  );
  if (!added.ok || contentIds.length === 0) return added;
  return (await pack(session, added.value.instance, contents.value)).map(() => added.value);
}
