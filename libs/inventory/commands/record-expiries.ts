import { defineCommand, Field, is, schema } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { openEntry } from '../steps/open';

export class RecordExpiriesBody {
  @Field(is.id)
  readonly productId!: string;
}

export class RecordExpiries extends defineCommand({
  name: 'RecordExpiries',
  summary: "Record which of a product's locks and instances have run out",
  scopes: ['inventory:write'],
  body: RecordExpiriesBody,
  result: schema.id,
}) {}

@CommandHandler(RecordExpiries)
export class RecordExpiriesHandler implements ICommandHandler<RecordExpiries> {
  async execute({ body, session }: RecordExpiries): Promise<Result<{ readonly id: string }>> {
    return (await openEntry(session, body.productId)).map(({ entryId }) => ({ id: entryId }));
  }
}
