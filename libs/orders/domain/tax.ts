import {
  type Aggregate,
  type Instant,
  notFound,
  ok,
  quoted,
  refuse,
  type Result,
  Timeline,
} from '@daybook/kernel';
import type { TaxRate, TaxVersion, TaxVersionDefined } from './events';

export type Tax = Timeline<TaxVersion>;

export const Tax: Aggregate<Tax, TaxVersionDefined> = {
  category: 'tax',
  initial: Timeline.empty(),
  evolve: (tax, { data }) => tax.with(data),
  weigh: (tax) => 1 + tax.size,
  snapshot: {
    version: 1,
    toRows: (tax) => tax.versions(),
    fromRows: (rows) => Timeline.of(rows as TaxVersion[]),
    withRows: (tax, rows) => tax.withAll(rows as TaxVersion[]),
  },
};

export function rateAt(tax: Tax, name: string, at: Instant): Result<TaxRate> {
  if (tax.size === 0) return notFound('tax', name);
  const version = tax.at(at);
  return version
    ? ok({ name, rate: version.rate, accountId: version.accountId })
    : refuse('NO_VALID_VERSION', `The tax ${quoted(name)} has no version that is valid at ${at}.`);
}
