import { defineCommand, is, OptionalField } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InventoryEntry } from '../domain/entry/aggregate';
import { labelsOf, ProductLabelsBody } from '../fields';
import { record } from '../steps/door';
import { openEntry } from '../steps/open';
import { type CreatedEntry, createdEntrySchema } from '../views/entry';

/** Each field that is given replaces the old one whole. */
export class UpdateInventoryEntryBody extends ProductLabelsBody {
  @OptionalField(is.version, "The `version` in the inventory entry's view.")
  readonly expectedVersion?: number;
}

export class UpdateInventoryEntry extends defineCommand({
  name: 'UpdateInventoryEntry',
  summary: "Change a product's name, metadata or pack sizes",
  route: 'PATCH /inventory/{productId}',
  scopes: ['inventory:write'],
  needs: ({ productId }) => [[InventoryEntry, productId]],
  body: UpdateInventoryEntryBody,
  result: createdEntrySchema,
}) {}

@CommandHandler(UpdateInventoryEntry)
export class UpdateInventoryEntryHandler implements ICommandHandler<UpdateInventoryEntry> {
  async execute({ body, session }: UpdateInventoryEntry): Promise<Result<CreatedEntry>> {
    const { productId } = body;
    const entry = await openEntry(session, productId, body.expectedVersion);
    if (!entry.ok) return entry;
    const labels = labelsOf(body, entry.value.product.unit);
    if (!labels.ok) return labels;
    if (Object.values(labels.value).some((label) => label !== undefined))
      await record(session, entry.value, [
        { type: 'InventoryEntryUpdated', data: { productId, ...labels.value } },
      ]);
    return ok({ id: entry.value.entryId, productId });
  }
}
