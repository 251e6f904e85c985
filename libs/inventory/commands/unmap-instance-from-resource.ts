import { defineCommand } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { instanceIn } from '../domain/entry/state';
import { decideUnmapping } from '../domain/resources/mapping';
import { InstanceOrigin } from '../domain/streams';
import { InstanceBody } from '../fields';
import { record } from '../steps/door';
import { openInstance } from '../steps/open';
import { instanceView, type InstanceView, instanceViewSchema } from '../views/instance';

export class UnmapInstanceFromResource extends defineCommand({
  name: 'UnmapInstanceFromResource',
  summary: 'Keep an instance on hand, but stop offering it',
  route: 'DELETE /instances/{instanceId}/resource',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: InstanceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(UnmapInstanceFromResource)
export class UnmapInstanceFromResourceHandler implements ICommandHandler<UnmapInstanceFromResource> {
  async execute({ body, session }: UnmapInstanceFromResource): Promise<Result<InstanceView>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    const events = decideUnmapping(entry, instance, session.now);
    return events.ok
      ? ok(
          instanceView(
            entry.product,
            instanceIn(await record(session, entry, events.value), body.instanceId),
          ),
        )
      : events;
  }
}
