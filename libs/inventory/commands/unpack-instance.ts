import { defineCommand, schema } from '@daybook/contract';
import { ok, quoted, refuse, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkFree } from '../domain/instances/removal';
import { inventoryEvents } from '../domain/streams';
import { InstanceBody } from '../fields';
import { openInstance } from '../steps/open';
import { idsOf, openContents } from '../steps/packages';

export class UnpackInstance extends defineCommand({
  name: 'UnpackInstance',
  summary: 'Remove a package and free its contents',
  route: 'POST /instances/{instanceId}/unpack',
  scopes: ['inventory:write'],
  body: InstanceBody,
  result: schema.id,
}) {}

@CommandHandler(UnpackInstance)
export class UnpackInstanceHandler implements ICommandHandler<UnpackInstance> {
  async execute({ body, session }: UnpackInstance): Promise<Result<{ readonly id: string }>> {
    const packageId = body.instanceId;
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const { entry, instance } = opened.value;
    if (!instance.contents)
      return refuse('INVALID_INSTANCE', `The instance ${quoted(packageId)} is not a package.`);
    const free = checkFree(entry, instance, session.now);
    if (!free.ok) return free;
    for (const goods of await openContents(session, [instance])) {
      await session.record(inventoryEvents, [
        { type: 'InstanceUnpacked', data: { ...idsOf(goods), packageId } },
      ]);
    }
    const removed = idsOf({ entry, instances: [instance] });
    await session.record(inventoryEvents, [
      { type: 'InstanceRemoved', data: { ...removed, cause: 'UNPACKED' } },
    ]);
    return ok({ id: packageId });
  }
}
