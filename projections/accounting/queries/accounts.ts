import {
  accountView,
  type AccountView,
  type EntryView,
  GetAccount,
  LATEST_ENTRIES,
  ListAccounts,
} from '@daybook/accounting';
import type { Page } from '@daybook/contract';
import { History } from '@daybook/engine';
import { Decimal, notFound, ok, type Result, ZERO } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { containing } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type AccountDocument, accountMetadata, accounts, entries, holds } from '../collections';
import { accountingProjection } from '../projection';
import { entryViewer } from './entry-views';
import { runOutBy } from './holds';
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
    if (moment.value) return pastAccount(this.history, params, moment.value);
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const account = await reader.get(accounts, params.accountId);
      return account
        ? ok(await viewOf(reader, this.history, account))
        : notFound('account', params.accountId);
    });
  }
}

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  execute({ params, consistency }: ListAccounts): Promise<Result<Page<AccountView>>> {
    const { type, currency, group, q, metadata, newestFirst } = params;
    const listing = {
      where: matching({ type, currency, group }, ...containing(q)),
      having: accountMetadata.having(metadata),
      orderBy: ['position'],
      descending: newestFirst,
    } as const;
    return this.views.read(accountingProjection, consistency, (reader) =>
      findPage(reader, accounts, listing, params, (account) => viewOf(reader, this.history, account)),
    );
  }
}

async function viewOf(reader: Reader, history: History, account: AccountDocument): Promise<AccountView> {
  const { id, terms, credits, debits, version, controller = null } = account;
  const where = matching({ accountId: id });
  const latest = await reader.find(entries, {
    where,
    orderBy: ['position'],
    descending: true,
    limit: LATEST_ENTRIES,
  });
  const show = entryViewer(reader);
  const views: EntryView[] = [];
  for (const entry of latest.reverse()) views.push(await show(entry));
  const held = await heldOn(reader, history, account);
  return accountView(terms, { CREDIT: credits, DEBIT: debits }, version, views, { held, controller });
}

async function heldOn(
  reader: Reader,
  history: History,
  { id, held = '0' }: AccountDocument,
): Promise<Decimal> {
  if (held === '0') return ZERO;
  const runOut = matching({ accountId: id }, runOutBy((await history.present()).now));
  return new Decimal(held).minus(await reader.sum(holds, 'remaining', runOut));
}
