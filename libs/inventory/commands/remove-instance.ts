import { defineCommand, is, OptionalField, schema } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideRemoval } from '../domain/instances/removal';
import { evolveLocks } from '../domain/locks/evolve';
import { fulfilmentsOn } from '../domain/locks/fulfilment';
import { InstanceOrigin } from '../domain/streams';
import { decideDisplacement } from '../domain/waiting/displacement';
import { DISPLACE, InstanceMovementBody } from '../fields';
import { change } from '../steps/door';
import { openInstance } from '../steps/open';
import { removalOf, removeContents } from '../steps/packages';

export class RemoveInstanceBody extends InstanceMovementBody {
  @OptionalField(is.id, 'The owner of all that holds it. Those blockades then count as fulfilled.')
  readonly owner?: string;

  @OptionalField(is.boolean, DISPLACE)
  readonly displace?: boolean;
}

export class RemoveInstance extends defineCommand({
  name: 'RemoveInstance',
  summary: 'Take an instance out of stock',
  route: 'DELETE /instances/{instanceId}',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: RemoveInstanceBody,
  result: schema.id,
}) {}

@CommandHandler(RemoveInstance)
export class RemoveInstanceHandler implements ICommandHandler<RemoveInstance> {
  async execute({ body, session }: RemoveInstance): Promise<Result<{ readonly id: string }>> {
    const { instanceId: id, owner, appliesAt } = body;
    const { now, budget } = session;
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const displaces = body.displace === true && instance.packageId === undefined && instance.held !== '0';
    const displaced = displaces
      ? decideDisplacement(entry, instance, { shortfall: instance.held, spared: owner }, now, budget)
      : ok([]);
    if (!displaced.ok) return displaced;
    const left = displaced.value.reduce((next, event) => evolveLocks(next, event, now), entry);
    const locks = decideRemoval(left, instance, owner, now, budget);
    if (!locks.ok) return locks;

    const events = [
      ...displaced.value,
      ...fulfilmentsOn(left, locks.value, id),
      removalOf({ entry, instances: [instance] }, 'REQUESTED'),
    ];
    const removed = await change(session, entry, events, { appliesAt });
    if (!removed.ok) return removed;
    const reason = instance.held === '0' ? undefined : locks.value[0]?.reason;
    return (await removeContents(session, [instance], { appliesAt, reason })).map(() => ({ id }));
  }
}
