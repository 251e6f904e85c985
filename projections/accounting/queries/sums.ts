// What the reports share: each account's sum over a stretch of time, as it was known at a position of the log.
import type { Wanted } from '@daybook/contract';
import { type Condition, type Decimal, epochMsOf, type Instant, instantAt, ZERO } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { unindexed } from '../../runner/filters';
import { findAll, matching } from '../../runner/paging';
import { balancesAsOf } from '../balance-tree';
import { type AccountDocument, accounts, entries, entryMetadata } from '../collections';

/** An account's document may hold 256 KiB of metadata. */
const ACCOUNTS_PER_READ = 100;

/** The entries that count: those with `after` < `appliesAt` ≤ `asOf`, up to the position `lastKnown`. */
export interface Cut {
  readonly after?: Instant;
  readonly asOf: Instant;
  readonly lastKnown?: number;
}

export type AccountSum = readonly [account: AccountDocument, sum: Decimal];

/** Undefined for the earliest instant there is. */
export function justBefore(instant: Instant): Instant | undefined {
  const before = instantAt(epochMsOf(instant) - 1);
  return before < instant ? before : undefined;
}

/** Sums accounts from their trees, less the entries that were recorded too late, which it reads once. */
export class Sums {
  private constructor(
    private readonly reader: Reader,
    private readonly cut: Cut,
    private readonly recordedSince: ReadonlyMap<string, Decimal>,
  ) {}

  static async at(reader: Reader, cut: Cut): Promise<Sums> {
    const { lastKnown } = cut;
    const since =
      lastKnown === undefined
        ? undefined
        : await byAccount(reader, cut, { field: 'position', gt: lastKnown });
    return new Sums(reader, cut, since ?? new Map());
  }

  async of(some: readonly AccountDocument[]): Promise<AccountSum[]> {
    const { after, asOf } = this.cut;
    const atEnd = await balancesAsOf(this.reader, some, asOf);
    const atStart = after && (await balancesAsOf(this.reader, some, after));
    return some.map((account) => [
      account,
      atEnd(account)
        .minus(atStart?.(account) ?? ZERO)
        .minus(this.recordedSince.get(account.id) ?? ZERO),
    ]);
  }

  /** In the order of opening. */
  async *ofAll(where: Condition): AsyncGenerator<AccountSum> {
    for await (const some of findAll(this.reader, accounts, { where, orderBy: ['position'] }))
      yield* await this.of(some);
  }
}

/** Over the entries that have the metadata, for the accounts that have any. In no order. */
export async function* sumsHaving(reader: Reader, cut: Cut, metadata: Wanted): AsyncGenerator<AccountSum> {
  const known = cut.lastKnown === undefined ? { all: [] } : { field: 'position', lte: cut.lastKnown };
  const sums = await byAccount(reader, cut, known, metadata);
  const ids = [...sums.keys()];
  for (let start = 0; start < ids.length; start += ACCOUNTS_PER_READ) {
    const found = await reader.getMany(accounts, ids.slice(start, start + ACCOUNTS_PER_READ));
    for (const account of found.values()) yield [account, sums.get(account.id) ?? ZERO];
  }
}

async function byAccount(
  reader: Reader,
  { after, asOf }: Cut,
  positions: Condition,
  metadata?: Wanted,
): Promise<Map<string, Decimal>> {
  const where = matching({}, positions, unindexed({ field: 'appliesAt', gt: after, lte: asOf }));
  const sums = new Map<string, Decimal>();
  const having = entryMetadata.having(metadata);
  for await (const some of findAll(reader, entries, { where, having, orderBy: ['position'] }))
    for (const { accountId, amount } of some) sums.set(accountId, (sums.get(accountId) ?? ZERO).plus(amount));
  return sums;
}
