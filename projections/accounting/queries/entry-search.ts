import type { ListEntriesParams } from '@daybook/accounting';
import { MAX_PAGE_SIZE } from '@daybook/contract';
import type { Condition } from '@daybook/kernel';
import type { Reader, Search } from '@daybook/read-store';
import { during } from '../../runner/filters';
import { type Candidates, matching, type Narrowing, readsOf } from '../../runner/paging';
import { entryMetadata, type TransactionDocument, transactions } from '../collections';

/** An entry's own, and that of what it settles or reopens. */
const MAX_EVENTS_PER_ENTRY = 2;

/** What selects the entries that a query asks for. */
export function entriesFor(params: ListEntriesParams): { where: Condition; having?: Narrowing } {
  const { accountId, appliedTo, metadata } = params;
  const period = during('appliesAt', params);
  const byDate: Narrowing | undefined =
    period.length > 0 && (accountId ?? appliedTo) === undefined
      ? (reader, _entries, search) => ofTransactions(reader, { all: period }, search)
      : undefined;
  return {
    where: matching({ accountId, appliedTo }, ...period),
    having: entryMetadata.having(metadata) ?? byDate,
  };
}

/** Entries follow their transaction in the log, so its index by date spares them one of their own. */
async function* ofTransactions(
  reader: Reader,
  where: Condition,
  { after, descending, limit, maxBytes }: Omit<Search<unknown>, 'orderBy'>,
): AsyncGenerator<Candidates> {
  const sign = descending ? -1 : 1;
  let upTo = after?.[0] as number | undefined;
  const start = after && !descending ? await beforeTransactionOf(reader, after) : after;
  const search = { where, orderBy: ['position'], descending, after: start, limit, maxBytes } as const;
  for await (const some of readsOf(reader, transactions, search)) {
    let positions: number[] = [];
    for (const transaction of some) {
      const span = spanOf(transaction);
      for (const position of descending ? span.reverse() : span) {
        if (upTo !== undefined && sign * position <= sign * upTo) continue;
        positions.push((upTo = position));
        if (positions.length < MAX_PAGE_SIZE) continue;
        yield { positions, upTo };
        positions = [];
      }
    }
    yield { positions, upTo };
  }
}

/** A page may have ended among the entries of one transaction. */
async function beforeTransactionOf(reader: Reader, after: Search<unknown>['after']): Promise<[number]> {
  const [own] = await reader.find(transactions, { orderBy: ['position'], descending: true, after, limit: 1 });
  return [(own?.position ?? 0) - 1];
}

/** The positions that its entries may have. */
function spanOf({ position, entryCount }: TransactionDocument): number[] {
  return Array.from({ length: MAX_EVENTS_PER_ENTRY * entryCount - 1 }, (_, index) => position + 1 + index);
}
