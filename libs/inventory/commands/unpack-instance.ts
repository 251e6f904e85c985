import { defineCommand, schema } from '@daybook/contract';
import { quoted, refuse, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkFree } from '../domain/instances/removal';
import { InstanceOrigin } from '../domain/streams';
import { InstanceMovementBody } from '../fields';
import { openInstance } from '../steps/open';
import { takeApart } from '../steps/packages';

export class UnpackInstance extends defineCommand({
  name: 'UnpackInstance',
  summary: 'Remove a package and free its contents',
  route: 'POST /instances/{instanceId}/unpack',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: InstanceMovementBody,
  result: schema.id,
}) {}

@CommandHandler(UnpackInstance)
export class UnpackInstanceHandler implements ICommandHandler<UnpackInstance> {
  async execute({ body, session }: UnpackInstance): Promise<Result<{ readonly id: string }>> {
    const { instanceId: id, appliesAt } = body;
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    if (!instance.contents) return refuse('INVALID_INSTANCE', `The instance ${quoted(id)} is not a package.`);
    const free = checkFree(entry, instance, session.now);
    if (!free.ok) return free;
    return (await takeApart(session, opened.value, 'UNPACKED', { appliesAt })).map(() => ({ id }));
  }
}
