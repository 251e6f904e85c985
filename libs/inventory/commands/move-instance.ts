import { defineCommand, Field, is, OptionalField, type Session } from '@daybook/contract';
import { ok, type Quantity, quoted, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { instanceIn, resourceOf } from '../domain/entry/state';
import { heldBy } from '../domain/instances/removal';
import { Location } from '../domain/locations/location';
import { decideMove, decideSplit } from '../domain/locations/moving';
import { amountOf } from '../domain/products/product';
import { mappingOf } from '../domain/resources/mapping';
import { InstanceOrigin } from '../domain/streams';
import { InstanceMovementBody } from '../fields';
import { change } from '../steps/door';
import { checkLocation, reload } from '../steps/load';
import { newResource } from '../steps/mapping';
import { type OpenInstance, openInstance } from '../steps/open';
import { openContents, STEPS_PER_CHANGED_CONTENT } from '../steps/packages';
import { instanceView, type InstanceView, instanceViewSchema } from '../views/instance';

export class MoveInstanceBody extends InstanceMovementBody {
  @Field(is.id, 'The location.')
  readonly to!: string;

  @OptionalField(is.quantity, 'All of it by default.')
  readonly quantity?: Quantity;

  @OptionalField(is.id, 'For the new instance that a part becomes.')
  readonly id?: string;
}

export class MoveInstance extends defineCommand({
  name: 'MoveInstance',
  summary: 'Move an instance, or a part of it, to another location',
  route: 'POST /instances/{instanceId}/move',
  scopes: ['inventory:write'],
  needs: ({ instanceId, id, to }) => [
    [InstanceOrigin, instanceId],
    [InstanceOrigin, id],
    [Location, to],
  ],
  body: MoveInstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(MoveInstance)
export class MoveInstanceHandler implements ICommandHandler<MoveInstance> {
  async execute({ body, session }: MoveInstance): Promise<Result<InstanceView>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const amount = (await checkLocation(session, body.to)).flatMap(() =>
      amountOf(entry.product, body.quantity),
    );
    if (!amount.ok) return amount;
    if (instance.packageId !== undefined)
      return heldBy(instance, `the package ${quoted(instance.packageId)}`);
    const quantity = amount.value ?? instance.quantity;
    const moved =
      quantity === instance.quantity
        ? await moveWhole(session, opened.value, body)
        : await movePart(session, opened.value, body, quantity);
    return moved.ok
      ? ok(instanceView(entry.product, instanceIn(await reload(session, entry), moved.value)))
      : moved;
  }
}

async function moveWhole(
  session: Session,
  { entry, instance }: OpenInstance,
  { to, appliesAt }: MoveInstanceBody,
): Promise<Result<string>> {
  const { now, budget } = session;
  for (const goods of [
    { entry, instances: [instance] },
    ...(await openContents(session, [instance], { deep: true })),
  ]) {
    budget.spend(STEPS_PER_CHANGED_CONTENT * goods.instances.length);
    const event = decideMove(goods.entry, goods.instances, to, now, budget);
    const moved = event.ok
      ? await change(session, goods.entry, event.value ? [event.value] : [], { appliesAt })
      : event;
    if (!moved.ok) return moved;
  }
  return ok(instance.instanceId);
}

async function movePart(
  session: Session,
  { entry, instance }: OpenInstance,
  { id, to, appliesAt }: MoveInstanceBody,
  quantity: string,
): Promise<Result<string>> {
  const claimed = await session.claimId(InstanceOrigin, id);
  const split = claimed.flatMap((instanceId) =>
    decideSplit(entry, instance, { instanceId, quantity, to }, session.now),
  );
  if (!split.ok) return split;
  const { instanceId } = split.value.data;
  const resource = resourceOf(entry, instance);
  const staysInPool = resource?.kind === 'POOL' && !resource.automatic;
  const mapping = resource
    ? [mappingOf(entry, instanceId, staysInPool ? resource : newResource(session, entry))]
    : [];
  return (await change(session, entry, [split.value, ...mapping], { appliesAt })).map(() => instanceId);
}
