import {
  entryIdOf,
  GetTransaction,
  ListTransactions,
  transactionIdOf,
  transactionView,
  type TransactionView,
} from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { notFound, ok, present, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { entries, type TransactionDocument, transactionMetadata, transactions } from '../collections';
import { accountingProjection } from '../projection';
import { entryViewOf } from './entry-views';

@QueryHandler(GetTransaction)
export class GetTransactionHandler implements IQueryHandler<GetTransaction> {
  constructor(private readonly views: Views) {}

  execute({ params: { transactionId }, consistency }: GetTransaction): Promise<Result<TransactionView>> {
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const transaction = await reader.get(transactions, transactionId);
      return transaction ? ok(await viewOf(reader, transaction)) : notFound('transaction', transactionId);
    });
  }
}

@QueryHandler(ListTransactions)
export class ListTransactionsHandler implements IQueryHandler<ListTransactions> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListTransactions): Promise<Result<Page<TransactionView>>> {
    const { accountId, type, newestFirst } = params;
    const period = during('appliesAt', params);
    const having = transactionMetadata.having(params.metadata);
    const order = { having, orderBy: ['position'], descending: newestFirst } as const;
    return this.views.read(accountingProjection, consistency, (reader) => {
      if (accountId === undefined) {
        return findPage(
          reader,
          transactions,
          { where: matching({ type }, ...period), ...order },
          params,
          (found) => viewOf(reader, found),
        );
      }
      const where = matching(
        { accountId, transactionType: type },
        { field: 'transactionType', exists: true },
        ...period,
      );
      return findPage(reader, entries, { where, ...order }, params, async ({ id }) =>
        viewOf(
          reader,
          present(await reader.get(transactions, transactionIdOf(id)), "the entry's transaction"),
        ),
      );
    });
  }
}

async function viewOf(reader: Reader, transaction: TransactionDocument): Promise<TransactionView> {
  const { id, entryCount, recordedAt, reversedBy = null } = transaction;
  const ids = Array.from({ length: entryCount }, (_, index) => entryIdOf(id, index));
  const found = await reader.getMany(entries, ids);
  const views = ids.map((entryId) =>
    entryViewOf(present(found.get(entryId), `the entry ${entryId}`), transaction.metadata),
  );
  return transactionView({ ...transaction, transactionId: id }, recordedAt, reversedBy, views);
}
