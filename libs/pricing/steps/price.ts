import type { Session } from '@daybook/contract';
import type { Instant, Result } from '@daybook/kernel';
import { findTree } from '../domain/component-tree';
import type { Breakdown } from '../domain/events';
import { breakdownFor, type PriceRequest } from '../domain/requests';
import { inCatalogue } from './catalogue';

export interface ComponentPriceRequest extends PriceRequest {
  readonly component: string;
  /** Picks the version of each component. */
  readonly at: Instant;
}

/** A component's breakdown, within a command of any module or a read of the engine. */
export async function priceComponent(
  session: Pick<Session, 'load' | 'budget'>,
  request: ComponentPriceRequest,
): Promise<Result<Breakdown>> {
  const tree = await inCatalogue(session, findTree(request.component, request.at));
  return tree.flatMap((found) => breakdownFor(found, request, session.budget));
}
