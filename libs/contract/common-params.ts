import type { FieldError, Instant } from '@daybook/kernel';
import { OptionalField } from './dto';
import { is } from './rules';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export class PageParams {
  @OptionalField(is.integer(1, MAX_PAGE_SIZE), `${DEFAULT_PAGE_SIZE} by default.`)
  readonly limit?: number;

  @OptionalField(is.line(2048), 'The `next` of the page before.')
  readonly cursor?: string;
}

/** Asks for a view as it stood in the past. */
export class PastParams {
  @OptionalField(is.integer(0), 'The view at the end of the commit that holds this log position.')
  readonly atPosition?: number;

  @OptionalField(is.instant, 'The view after everything that was recorded by this instant.')
  readonly knownAt?: Instant;

  static check({ atPosition, knownAt }: PastParams): FieldError[] {
    const both = atPosition !== undefined && knownAt !== undefined;
    return both ? [{ field: 'knownAt', message: 'cannot be given together with atPosition' }] : [];
  }
}
