import { defineCommand, Field, is, schema } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Location } from '../domain/locations/location';
import { inventoryEvents } from '../domain/streams';

export class CreateLocationBody {
  @Field(is.id)
  readonly id!: string;

  @Field(is.id)
  readonly name!: string;
}

export class CreateLocation extends defineCommand({
  name: 'CreateLocation',
  summary: 'Add a place where stock can be',
  route: 'POST /locations',
  scopes: ['inventory:write'],
  creates: true,
  needs: ({ id }) => [[Location, id]],
  body: CreateLocationBody,
  result: schema.id,
}) {}

@CommandHandler(CreateLocation)
export class CreateLocationHandler implements ICommandHandler<CreateLocation> {
  async execute({ body, session }: CreateLocation): Promise<Result<{ readonly id: string }>> {
    const claimed = await session.claimId(Location, body.id);
    if (claimed.ok)
      await session.record(inventoryEvents, [
        { type: 'LocationCreated', data: { location: body.id, name: body.name } },
      ]);
    return claimed.map((id) => ({ id }));
  }
}
