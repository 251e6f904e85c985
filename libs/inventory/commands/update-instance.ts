import { defineCommand, is, MAX_KEYS, OptionalField, type Session } from '@daybook/contract';
import { invalid, type Money, ok, type Quantity, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { surplus } from '../domain/amounts';
import { checkPrice } from '../domain/costing/valuation';
import { type FeatureChanges, mergedFeatures } from '../domain/instances/features';
import { checkNewQuantity, decideUpdate, type Update } from '../domain/instances/update';
import { InstanceOrigin } from '../domain/streams';
import { decideDisplacement } from '../domain/waiting/displacement';
import { DISPLACE, featuresRule, InstanceMovementBody } from '../fields';
import { ProductDefinitionValidators } from '../product-definition-validators';
import { change } from '../steps/door';
import { openInstance, type OpenInstance, withInstance } from '../steps/open';
import { openContents } from '../steps/packages';
import { instanceView, type InstanceView, instanceViewSchema } from '../views/instance';

export class UpdateInstanceBody extends InstanceMovementBody {
  @OptionalField(featuresRule, 'Merged into those that it has. `null` drops one.')
  readonly features?: FeatureChanges;

  @OptionalField(is.quantity, 'What a count found.')
  readonly quantity?: Quantity;

  @OptionalField(is.text, 'Why. Kept in the event.')
  readonly note?: string;

  @OptionalField(is.money, "With costing, for a count that finds more. By default the product's average.")
  readonly unitCost?: Money;

  @OptionalField(is.boolean, DISPLACE)
  readonly displace?: boolean;
}

export class UpdateInstance extends defineCommand({
  name: 'UpdateInstance',
  summary: "Correct an instance's quantity or features",
  route: 'PATCH /instances/{instanceId}',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: UpdateInstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(UpdateInstance)
export class UpdateInstanceHandler implements ICommandHandler<UpdateInstance> {
  constructor(private readonly validators: ProductDefinitionValidators) {}

  async execute({ body, session }: UpdateInstance): Promise<Result<InstanceView>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const features = body.features && mergedFeatures(instance.features, body.features);
    if (features && Object.keys(features).length > MAX_KEYS) {
      return invalid([
        { field: 'features', message: `may leave the instance with at most ${MAX_KEYS} keys` },
      ]);
    }
    const priced = checkPrice(entry.product.productId, entry.costing, body);
    if (!priced.ok) return priced;
    const { quantity, note } = body;
    const updated = await update(session, opened.value, { features, quantity, note }, body);
    if (!updated.ok) return updated;
    await redatePackages(session, opened.value, updated.value);
    return this.validators.check(entry.product, instanceView(entry.product, updated.value.instance));
  }
}

async function update(
  session: Session,
  { entry, instance }: OpenInstance,
  changes: Update,
  { displace, unitCost, appliesAt }: Pick<UpdateInstanceBody, 'displace' | 'unitCost' | 'appliesAt'> = {},
): Promise<Result<OpenInstance>> {
  const { now, budget } = session;
  const contents = (await openContents(session, [instance], { deep: false })).flatMap(
    ({ instances }) => instances,
  );
  const event = decideUpdate(entry, instance, changes, contents);
  if (!event.ok) return event;
  const quantity = event.value?.data.quantity;
  const shortfall = quantity === undefined ? '0' : surplus(instance.held, quantity);
  const room =
    displace && shortfall !== '0' && instance.packageId === undefined
      ? decideDisplacement(entry, instance, { shortfall }, now, budget)
      : (quantity === undefined ? ok() : checkNewQuantity(entry, instance, quantity, now)).map(() => []);
  if (!room.ok) return room;
  const changed = await change(session, entry, event.value ? [...room.value, event.value] : [], {
    unitCost,
    appliesAt,
  });
  return changed.map((after) => withInstance(after.entry, instance.instanceId));
}

/** A package expires with its earliest content, so a new date travels outward until it changes nothing. */
async function redatePackages(session: Session, before: OpenInstance, after: OpenInstance): Promise<void> {
  while (after.instance.packageId !== undefined && after.instance.expiryDate !== before.instance.expiryDate) {
    before = (await openInstance(session, { instanceId: after.instance.packageId })).orThrow();
    after = (await update(session, before, {})).orThrow();
  }
}
