import { defineCommand, Field, is } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InstanceOrigin } from '../domain/streams';
import { InstanceBody } from '../fields';
import { mapInstance } from '../steps/mapping';
import { openInstance } from '../steps/open';
import { instanceView, type InstanceView, instanceViewSchema } from '../views/instance';

export class MapInstanceToResourceBody extends InstanceBody {
  @Field(is.id)
  readonly resourceId!: string;
}

export class MapInstanceToResource extends defineCommand({
  name: 'MapInstanceToResource',
  summary: 'Offer an instance through a resource',
  route: 'PUT /instances/{instanceId}/resource',
  scopes: ['inventory:write'],
  needs: ({ instanceId }) => [[InstanceOrigin, instanceId]],
  body: MapInstanceToResourceBody,
  result: instanceViewSchema,
}) {}

@CommandHandler(MapInstanceToResource)
export class MapInstanceToResourceHandler implements ICommandHandler<MapInstanceToResource> {
  async execute({ body, session }: MapInstanceToResource): Promise<Result<InstanceView>> {
    const opened = await openInstance(session, body);
    if (!opened.ok) return opened;
    const mapped = await mapInstance(session, opened.value.entry, body.instanceId, body.resourceId);
    return mapped.map(({ entry, instance }) => instanceView(entry.product, instance));
  }
}
