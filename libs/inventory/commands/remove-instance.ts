import { defineCommand, is, OptionalField, schema } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { decideRemoval } from '../domain/instances/removal';
import { inventoryEvents } from '../domain/streams';
import { InstanceBody } from '../fields';
import { openInstance } from '../steps/open';
import { removeWithContents } from '../steps/packages';

export class RemoveInstanceBody extends InstanceBody {
  @OptionalField(is.id, 'The owner of all that holds it. Those blockades then count as fulfilled.')
  readonly owner?: string;
}

export class RemoveInstance extends defineCommand({
  name: 'RemoveInstance',
  summary: 'Take an instance out of stock',
  route: 'DELETE /instances/{instanceId}',
  scopes: ['inventory:write'],
  body: RemoveInstanceBody,
  result: schema.id,
}) {}

@CommandHandler(RemoveInstance)
export class RemoveInstanceHandler implements ICommandHandler<RemoveInstance> {
  async execute({ body, session }: RemoveInstance): Promise<Result<{ readonly id: string }>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const fulfilments = decideRemoval(entry, instance, body.owner, session.now);
    if (!fulfilments.ok) return fulfilments;
    await session.record(inventoryEvents, fulfilments.value);
    await removeWithContents(session, entry, [body.instanceId], 'REQUESTED');
    return ok({ id: body.instanceId });
  }
}
