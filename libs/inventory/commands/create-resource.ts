import { defineCommand, Field, is, OptionalField, schema } from '@daybook/contract';
import { alreadyExists, ok, type Quantity, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InventoryEntry } from '../domain/entry/aggregate';
import { RESOURCE_KINDS, type ResourceKind } from '../domain/facts';
import { decideResource } from '../domain/resources/mapping';
import { ResourceOrigin } from '../domain/streams';
import { VersionedBody } from '../fields';
import { record } from '../steps/door';
import { findResource } from '../steps/mapping';
import { openEntry } from '../steps/open';

export class CreateResourceBody extends VersionedBody {
  @Field(is.id)
  readonly productId!: string;

  @OptionalField(is.id, 'Unique within the product.')
  readonly id?: string;

  @Field(is.oneOf(RESOURCE_KINDS))
  readonly kind!: ResourceKind;

  @OptionalField(is.quantity, 'The most that may be held at once.')
  readonly capacity?: Quantity;
}

export class CreateResource extends defineCommand({
  name: 'CreateResource',
  summary: 'Add a resource that instances can be mapped to',
  route: 'POST /inventory/{productId}/resources',
  creates: true,
  scopes: ['inventory:write'],
  needs: ({ productId, id }) => [
    [InventoryEntry, productId],
    [ResourceOrigin, id],
  ],
  body: CreateResourceBody,
  result: schema.id,
}) {}

@CommandHandler(CreateResource)
export class CreateResourceHandler implements ICommandHandler<CreateResource> {
  async execute({ body, session }: CreateResource): Promise<Result<{ readonly id: string }>> {
    const entry = await openEntry(session, body.productId, body.expectedVersion);
    if (!entry.ok) return entry;
    if (body.id !== undefined && (await findResource(session, entry.value, body.id)).ok)
      return alreadyExists('resource', body.id);
    const id = body.id ?? session.newId();
    const event = decideResource(entry.value, id, body.kind, body.capacity);
    if (!event.ok) return event;
    await record(session, entry.value, [event.value]);
    return ok({ id });
  }
}
