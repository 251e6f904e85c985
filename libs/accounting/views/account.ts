import { schema, type Shown } from '@daybook/contract';
import { Decimal, formatDecimal, moneyJson, type MoneyJson } from '@daybook/kernel';
import { ACCOUNT_TYPES, type AccountTerms, type EntryType } from '../domain/events';
import { type EntryView, entryViewSchema } from './entry';

const { text, money, decimal, nullable, list } = schema;

export const LATEST_ENTRIES = 20;

export const accountViewSchema = schema.object('AccountView', {
  id: text,
  name: text,
  type: schema.oneOf(ACCOUNT_TYPES),
  currency: text,
  minBalance: nullable(decimal),
  maxBalance: nullable(decimal),
  openItems: schema.boolean,
  compensationAccountId: nullable(text),
  metadata: schema.jsonObject,
  balance: money,
  credits: money,
  debits: money,
  version: schema.integer,
  /** The latest 20, oldest first. */
  entries: list(entryViewSchema),
});
export type AccountView = Shown<typeof accountViewSchema>;

export function accountView(
  { accountId: id, ...terms }: AccountTerms,
  posted: Readonly<Record<EntryType, Decimal | string>>,
  version: number,
  entries: readonly EntryView[],
): AccountView {
  const money = (amount: Decimal): MoneyJson => moneyJson(formatDecimal(amount), terms.currency);
  const [credits, debits] = [new Decimal(posted.CREDIT), new Decimal(posted.DEBIT)];
  return {
    id,
    ...terms,
    balance: money(credits.minus(debits)),
    credits: money(credits),
    debits: money(debits),
    version,
    entries,
  };
}
