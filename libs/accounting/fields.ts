import { is, OptionalField } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';

/** A transaction's id, a colon and the entry's number. */
export const entryIdRule = is.line(140);
export const transactionTypeRule = is.line(256);

export class TimedBody {
  @OptionalField(is.instant, 'When it happened in the world. Now by default.')
  readonly occurredAt?: Instant;

  @OptionalField(is.instant, 'From when it counts in balances. `occurredAt` by default.')
  readonly appliesAt?: Instant;
}
