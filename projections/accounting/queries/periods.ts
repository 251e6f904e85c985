import { BOOK, GetPeriods, Periods, type PeriodsView } from '@daybook/accounting';
import { History } from '@daybook/engine';
import { ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';

@QueryHandler(GetPeriods)
export class GetPeriodsHandler implements IQueryHandler<GetPeriods> {
  constructor(private readonly history: History) {}

  async execute(): Promise<Result<PeriodsView>> {
    const { head } = await this.history.present();
    return ok({ closedUntil: (await this.history.stateAt(Periods, BOOK, head)).state });
  }
}
