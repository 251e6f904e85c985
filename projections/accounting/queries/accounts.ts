import { accountView, type AccountView, GetAccount, LATEST_ENTRIES, ListAccounts } from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { History } from '@daybook/engine';
import { notFound, ok, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type AccountDocument, accounts, entries, entryViewOf } from '../collections';
import { accountingProjection } from '../projection';
import { pastAccount } from './past-account';

@QueryHandler(GetAccount)
export class GetAccountHandler implements IQueryHandler<GetAccount> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params, consistency }: GetAccount): Promise<Result<AccountView>> {
    const moment = await this.history.momentOf(params);
    if (!moment.ok) return moment;
    if (moment.value) return pastAccount(this.history, params.accountId, moment.value.position);
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const account = await reader.get(accounts, params.accountId);
      return account ? ok(await viewOf(reader, account)) : notFound('account', params.accountId);
    });
  }
}

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListAccounts): Promise<Result<Page<AccountView>>> {
    const where = matching({ type: params.type, currency: params.currency });
    return this.views.read(accountingProjection, consistency, (reader) =>
      findPage(reader, accounts, { where, orderBy: ['position'] }, params, (account) =>
        viewOf(reader, account),
      ),
    );
  }
}

async function viewOf(
  reader: Reader,
  { id, terms, credits, debits, version }: AccountDocument,
): Promise<AccountView> {
  const where = matching({ accountId: id });
  const latest = await reader.find(entries, {
    where,
    orderBy: ['position'],
    descending: true,
    limit: LATEST_ENTRIES,
  });
  return accountView(terms, { CREDIT: credits, DEBIT: debits }, version, latest.reverse().map(entryViewOf));
}
