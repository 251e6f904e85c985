import { is, OptionalField } from '@daybook/contract';
import type { FieldError, Instant } from '@daybook/kernel';

/** A transaction's id, a colon and the entry's number. */
export const entryIdRule = is.line(140);
export const transactionTypeRule = is.line(256);

export const FROM = 'Only entries that apply at this instant or later.';
export const TO = 'Only entries that apply before this instant.';
export const KNOWN_AT = 'Only entries that were recorded by this instant count.';
export const WITH_METADATA = 'Only entries with each of these texts, numbers or booleans in their metadata.';

export class TimedBody {
  @OptionalField(is.instant, 'When it happened in the world. Now by default.')
  readonly occurredAt?: Instant;

  @OptionalField(is.instant, 'From when it counts in balances. `occurredAt` by default.')
  readonly appliesAt?: Instant;
}

export class TermBody {
  @OptionalField(is.duration, 'How long the hold lasts, counted from now.')
  readonly ttl?: string;

  @OptionalField(is.instant, 'When the hold runs out.')
  readonly expiresAt?: Instant;

  static check({ ttl, expiresAt }: TermBody): FieldError[] {
    return ttl !== undefined && expiresAt !== undefined
      ? [{ field: 'expiresAt', message: 'cannot be given together with ttl' }]
      : [];
  }
}
