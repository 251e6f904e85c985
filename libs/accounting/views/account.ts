import { schema, type Shown } from '@daybook/contract';
import { Decimal, formatDecimal, moneyJson, type MoneyJson, ZERO } from '@daybook/kernel';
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
  group: nullable(text),
  /** What alone posts to it, such as `stock`. */
  controller: nullable(text),
  balance: money,
  /** The sum of its active holds, unsigned. */
  held: money,
  /** The balance less what is held. */
  available: money,
  credits: money,
  debits: money,
  version: schema.integer,
  /** The latest 20, oldest first. */
  entries: list(entryViewSchema),
});
export type AccountView = Shown<typeof accountViewSchema>;

export function accountView(
  { accountId: id, group = null, ...terms }: AccountTerms,
  posted: Readonly<Record<EntryType, Decimal | string>>,
  version: number,
  entries: readonly EntryView[],
  { held, controller }: { held: Decimal; controller: string | null } = { held: ZERO, controller: null },
): AccountView {
  const money = (amount: Decimal): MoneyJson => moneyJson(formatDecimal(amount), terms.currency);
  const [credits, debits] = [new Decimal(posted.CREDIT), new Decimal(posted.DEBIT)];
  return {
    id,
    ...terms,
    group,
    controller,
    balance: money(credits.minus(debits)),
    held: money(held),
    available: money(credits.minus(debits).minus(held)),
    credits: money(credits),
    debits: money(debits),
    version,
    entries,
  };
}
