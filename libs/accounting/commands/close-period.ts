import { defineCommand, Field, is } from '@daybook/contract';
import { type Instant, ok, type Result } from '@daybook/kernel';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BOOK, decideClosing, Periods } from '../domain/periods';
import { accountingEvents } from '../domain/streams';
import { type PeriodsView, periodsViewSchema } from '../views/periods';

export class ClosePeriodBody {
  @Field(is.instant, 'The first instant that stays open: `2026-12-01` closes November.')
  readonly until!: Instant;
}

export class ClosePeriod extends defineCommand({
  name: 'ClosePeriod',
  summary: 'Refuse from now on whatever applies before a date',
  route: 'POST /periods/close',
  scopes: ['accounting:write'],
  body: ClosePeriodBody,
  result: periodsViewSchema,
}) {}

@CommandHandler(ClosePeriod)
export class ClosePeriodHandler implements ICommandHandler<ClosePeriod> {
  async execute({ body, session }: ClosePeriod): Promise<Result<PeriodsView>> {
    const event = decideClosing(await session.load(Periods, BOOK), body.until, session.now);
    if (!event.ok) return event;
    await session.record(accountingEvents, [event.value]);
    return ok({ closedUntil: event.value.data.closedUntil });
  }
}
