import { defineCommand, Field, is, schema } from '@daybook/contract';
import type { Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { compensateLapsed } from '../steps/compensate';

export class CompensateLapsedEntriesBody {
  @Field(is.id)
  readonly accountId!: string;
}

export class CompensateLapsedEntries extends defineCommand({
  name: 'CompensateLapsedEntries',
  summary: 'Compensate what has expired on an account that looks after itself',
  scopes: ['accounting:write'],
  body: CompensateLapsedEntriesBody,
  result: schema.boolean,
}) {}

@CommandHandler(CompensateLapsedEntries)
export class CompensateLapsedEntriesHandler implements ICommandHandler<CompensateLapsedEntries> {
  execute({ body, session }: CompensateLapsedEntries): Promise<Result<boolean>> {
    return compensateLapsed(session, body.accountId);
  }
}
