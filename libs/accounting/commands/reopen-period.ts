import { defineCommand, Field, is, OptionalField } from '@daybook/contract';
import { type Instant, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BOOK, decideReopening, Periods } from '../domain/periods';
import { accountingEvents } from '../domain/streams';
import { type PeriodsView, periodsViewSchema } from '../views/periods';

export class ReopenPeriodBody {
  @OptionalField(is.instant, 'What lies before it stays closed. By default nothing does.')
  readonly until?: Instant;

  @Field(is.line(1024), 'Kept in the log.')
  readonly reason!: string;
}

export class ReopenPeriod extends defineCommand({
  name: 'ReopenPeriod',
  summary: 'Open closed periods again',
  route: 'POST /periods/reopen',
  scopes: ['accounting:write', 'audit'],
  body: ReopenPeriodBody,
  result: periodsViewSchema,
}) {}

@CommandHandler(ReopenPeriod)
export class ReopenPeriodHandler implements ICommandHandler<ReopenPeriod> {
  async execute({ body, session }: ReopenPeriod): Promise<Result<PeriodsView>> {
    const event = decideReopening(await session.load(Periods, BOOK), body.until ?? null, body.reason);
    if (!event.ok) return event;
    await session.record(accountingEvents, [event.value]);
    return ok({ closedUntil: event.value.data.closedUntil });
  }
}
