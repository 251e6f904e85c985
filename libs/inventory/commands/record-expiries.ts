import { defineCommand, schema } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ProductBody } from '../fields';
import { widenAllowance } from '../steps/allowance';
import { openEntry } from '../steps/open';
import { resumeHandover } from '../steps/waiting';

export class RecordExpiries extends defineCommand({
  name: 'RecordExpiries',
  summary: "Record which of a product's locks and instances have run out, and serve those that wait",
  scopes: ['inventory:write'],
  body: ProductBody,
  result: schema.id,
}) {}

@CommandHandler(RecordExpiries)
export class RecordExpiriesHandler implements ICommandHandler<RecordExpiries> {
  async execute({ body, session }: RecordExpiries): Promise<Result<{ readonly id: string }>> {
    const { bytesLeft } = session;
    widenAllowance(session);
    const entry = await openEntry(session, body.productId);
    // A handover gets a commit to itself, so that any booking that fits one can be served.
    if (entry.ok && session.bytesLeft === bytesLeft) await resumeHandover(session, entry.value);
    return entry.map(({ entryId }) => ({ id: entryId }));
  }
}
