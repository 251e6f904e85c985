import { defineCommand, schema } from '@daybook/contract';
import { ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { archivalsOf } from '../domain/bookings/archiving';
import type { InventoryEvent } from '../domain/events';
import { inventoryEvents } from '../domain/streams';
import { ProductBody } from '../fields';
import { record } from '../steps/door';
import { openEntry } from '../steps/open';

/** Keeps one round short, since no caller is waiting for it. */
const MAX_SLOTS_PER_COMMIT = 1000;

export class ArchiveBookings extends defineCommand({
  name: 'ArchiveBookings',
  summary: "Move a product's confirmed bookings that have ended out of its entry",
  scopes: ['inventory:write'],
  body: ProductBody,
  result: schema.id,
}) {}

@CommandHandler(ArchiveBookings)
export class ArchiveBookingsHandler implements ICommandHandler<ArchiveBookings> {
  async execute({ body, session }: ArchiveBookings): Promise<Result<{ readonly id: string }>> {
    const opened = await openEntry(session, body.productId);
    if (!opened.ok) return opened;
    const entry = opened.value;
    if (entry.owed.ARCHIVING === undefined) return ok({ id: entry.entryId });
    const finished: InventoryEvent = {
      type: 'WorkFinished',
      data: { productId: body.productId, work: 'ARCHIVING' },
    };
    const events: InventoryEvent[] = [];
    let [slots, bytes] = [0, session.bytesOf(inventoryEvents, [finished])];
    const room = session.bytesLeft;
    for (const event of archivalsOf(entry, session.now)) {
      slots += event.data.blockades.length;
      bytes += session.bytesOf(inventoryEvents, [event]);
      if (slots > MAX_SLOTS_PER_COMMIT || bytes > room) break;
      events.push(event);
    }
    if (slots <= MAX_SLOTS_PER_COMMIT && bytes <= room) events.push(finished);
    await record(session, entry, events);
    return ok({ id: entry.entryId });
  }
}
