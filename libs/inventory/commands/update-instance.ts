import { defineCommand, is, MAX_KEYS, OptionalField, type Session } from '@daybook/contract';
import { invalid, ok, type Quantity, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  decideUpdate,
  type FeatureChanges,
  mergedFeatures,
  type Update,
} from '../domain/instances/receipt-and-update';
import { featuresRule, InstanceBody } from '../fields';
import { ProductDefinitionValidators } from '../product-definition-validators';
import { changeInstance, viewOf } from '../steps/change';
import { openInstance, type OpenInstance } from '../steps/open';
import { openContents } from '../steps/packages';
import { type InstanceView, instanceViewSchema } from '../views/instance';

export class UpdateInstanceBody extends InstanceBody {
  @OptionalField(featuresRule, 'Merged into those that it has. `null` drops one.')
  readonly features?: FeatureChanges;

  @OptionalField(is.quantity, 'What a count found.')
  readonly quantity?: Quantity;

  @OptionalField(is.text, 'Why. Kept in the event.')
  readonly note?: string;
}

export class UpdateInstance extends defineCommand({
  name: 'UpdateInstance',
  summary: "Correct an instance's quantity or features",
  route: 'PATCH /instances/{instanceId}',
  scopes: ['inventory:write'],
  body: UpdateInstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(UpdateInstance)
export class UpdateInstanceHandler implements ICommandHandler<UpdateInstance> {
  constructor(private readonly validators: ProductDefinitionValidators) {}

  async execute({ body, session }: UpdateInstance): Promise<Result<InstanceView>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const features = body.features && mergedFeatures(opened.value.instance.features, body.features);
    if (features && Object.keys(features).length > MAX_KEYS) {
      return invalid([
        { field: 'features', message: `may leave the instance with at most ${MAX_KEYS} keys` },
      ]);
    }
    const updated = await update(session, opened.value, {
      features,
      quantity: body.quantity,
      note: body.note,
    });
    if (!updated.ok) return updated;
    await redatePackages(session, opened.value, updated.value);
    return this.validators.check(updated.value.entry.product, viewOf(updated.value));
  }
}

async function update(
  session: Session,
  { entry, instance }: OpenInstance,
  changes: Update,
): Promise<Result<OpenInstance>> {
  const contents = (await openContents(session, [instance])).flatMap(({ instances }) => instances);
  const event = decideUpdate(entry, instance, changes, contents, session.now);
  return event.ok
    ? ok(await changeInstance(session, entry, instance.instanceId, event.value ? [event.value] : []))
    : event;
}

/** A package expires with its earliest content, so a new date travels outward until it changes nothing. */
async function redatePackages(session: Session, before: OpenInstance, after: OpenInstance): Promise<void> {
  while (after.instance.packageId !== undefined && after.instance.expiryDate !== before.instance.expiryDate) {
    before = (await openInstance(session, { instanceId: after.instance.packageId })).orThrow();
    after = (await update(session, before, {})).orThrow();
  }
}
