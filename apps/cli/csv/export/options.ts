import type { Pair } from '../read/reading';

/** Filters, which the server reads as it does the query parameters of those names. */
export interface ExportOptions {
  readonly currency?: string;
  readonly from?: string;
  readonly to?: string;
  readonly knownAt?: string;
  readonly metadata?: readonly Pair[];
  readonly product?: string;
  readonly location?: string;
  readonly order?: string;
  /** The one that is no filter of the server's. */
  readonly soldOut?: boolean;
}
