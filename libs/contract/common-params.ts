import type { FieldError, Instant } from '@daybook/kernel';
import { OptionalField } from './dto';
import { is, type Wanted } from './rules';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;
/** A page ends with the item that takes it past this. */
export const MAX_PAGE_BYTES = 16 * 1024 * 1024;

export class PageParams {
  @OptionalField(is.integer(1, MAX_PAGE_SIZE), `${DEFAULT_PAGE_SIZE} by default.`)
  readonly limit?: number;

  @OptionalField(is.line(2048), 'The `next` of the page before.')
  readonly cursor?: string;
}

/** A list of things in the order of their creation. */
export class ListParams extends PageParams {
  @OptionalField(is.boolean, 'Reverses the order.')
  readonly newestFirst?: boolean;
}

/** A list of things that have metadata. */
export class MetadataListParams extends ListParams {
  @OptionalField(is.wanted, 'Only those with each of these texts, numbers or booleans in their metadata.')
  readonly metadata?: Wanted;
}

/** A list of things that may run out. */
export class ExpiringListParams extends MetadataListParams {
  @OptionalField(is.instant, 'Only those that have yet to run out and do so before this, soonest first.')
  readonly expiresBefore?: Instant;

  // The index of metadata knows only the order of creation.
  static check({ expiresBefore, metadata }: ExpiringListParams): FieldError[] {
    return expiresBefore && metadata
      ? [{ field: 'expiresBefore', message: 'cannot be given together with metadata' }]
      : [];
  }
}

/** A list of things that have a name too. */
export class NamedListParams extends MetadataListParams {
  @OptionalField(is.text, 'Only those whose id or name contains this, in any letter case.')
  readonly q?: string;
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
