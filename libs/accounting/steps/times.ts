import type { Session } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';

export interface Times {
  readonly occurredAt?: Instant;
  readonly appliesAt?: Instant;
}

export function timesOf(
  { now }: Session,
  { occurredAt = now, appliesAt = occurredAt }: Times,
): Required<Times> {
  return { occurredAt, appliesAt };
}
