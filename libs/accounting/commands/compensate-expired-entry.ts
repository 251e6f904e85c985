import { defineCommand, Field, is, OptionalField, schema, type Shown } from '@daybook/contract';
import { present, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Remainder } from '../domain/entry';
import { Transaction } from '../domain/transaction';
import { entryIdRule, TimedBody } from '../fields';
import { compensate } from '../steps/compensate';
import { loadEntries } from '../steps/load';
import { transactionViewSchema } from '../views/transaction';

export class CompensateExpiredEntryBody extends TimedBody {
  @Field(entryIdRule)
  readonly entryId!: string;

  @OptionalField(is.id, "The compensation's own id.")
  readonly id?: string;

  @OptionalField(is.id, "By default the one that the entry's account names.")
  readonly compensationAccountId?: string;
}

const compensationSchema = schema.object('Compensation', {
  /** Null when nothing remained. */
  transaction: schema.nullable(transactionViewSchema),
});
export type Compensation = Shown<typeof compensationSchema>;

export class CompensateExpiredEntry extends defineCommand({
  name: 'CompensateExpiredEntry',
  summary: 'Take back what remains of an expired entry',
  route: 'POST /entries/{entryId}/compensate',
  scopes: ['accounting:write'],
  body: CompensateExpiredEntryBody,
  needs: ({ id, entryId }) => [
    [Transaction, id],
    [Remainder, entryId],
  ],
  result: compensationSchema,
}) {}

@CommandHandler(CompensateExpiredEntry)
export class CompensateExpiredEntryHandler implements ICommandHandler<CompensateExpiredEntry> {
  async execute({ body, session }: CompensateExpiredEntry): Promise<Result<Compensation>> {
    const entries = await loadEntries(session, [body.entryId]);
    if (!entries.ok) return entries;
    const entry = present(entries.value.get(body.entryId), 'the entry');
    return (await compensate(session, entry, body.compensationAccountId, body)).map((transaction) => ({
      transaction,
    }));
  }
}
