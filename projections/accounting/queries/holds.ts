import { fundsHoldView, type FundsHoldView, GetHold, type HoldStatus, ListHolds } from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { History } from '@daybook/engine';
import { type Condition, type Instant, notFound, ok, type Result } from '@daybook/kernel';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { holdMetadata, holds } from '../collections';
import { accountingProjection } from '../projection';

@QueryHandler(GetHold)
export class GetHoldHandler implements IQueryHandler<GetHold> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params: { holdId }, consistency }: GetHold): Promise<Result<FundsHoldView>> {
    const { now } = await this.history.present();
    const hold = await this.views.read(accountingProjection, consistency, (reader) =>
      reader.get(holds, holdId),
    );
    return hold ? ok(fundsHoldView(hold, now)) : notFound('hold', holdId);
  }
}

@QueryHandler(ListHolds)
export class ListHoldsHandler implements IQueryHandler<ListHolds> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params, consistency }: ListHolds): Promise<Result<Page<FundsHoldView>>> {
    const { accountId, status, metadata, expiresBefore, newestFirst } = params;
    const { now } = await this.history.present();
    const ending = expiresBefore
      ? [matching({ status: 'ACTIVE' }, { field: 'expiresAt', gt: now, lt: expiresBefore })]
      : [];
    const listing = {
      where: matching({ accountId }, ...(status ? [withStatus(status, now)] : []), ...ending),
      having: holdMetadata.having(metadata),
      orderBy: expiresBefore ? (['expiresAt', 'position'] as const) : (['position'] as const),
      descending: newestFirst,
    } as const;
    return this.views.read(accountingProjection, consistency, (reader) =>
      findPage(reader, holds, listing, params, (hold) => fundsHoldView(hold, now)),
    );
  }
}

/** The holds that have run out, though that is not recorded yet. */
export function runOutBy(now: Instant): Condition {
  return matching({ status: 'ACTIVE' }, { field: 'expiresAt', lte: now });
}

function withStatus(status: HoldStatus, now: Instant): Condition {
  if (status === 'ACTIVE') return matching({ status }, { not: { field: 'expiresAt', lte: now } });
  return status === 'EXPIRED' ? { any: [matching({ status }), runOutBy(now)] } : matching({ status });
}
