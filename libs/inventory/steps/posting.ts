// Turns a movement into its entries in the books.
import {
  type Account,
  checkOpenPeriod,
  type EntryRequest,
  loadUncontrolled,
  postTransaction,
  reverseTransaction,
} from '@daybook/accounting';
import type { Session } from '@daybook/contract';
import { type Instant, type JsonObject, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { negated } from '../domain/amounts';
import { type Costing, moneyIn } from '../domain/costing/layers';
import { costingFor, decideWorth, invalidCosting, type Price, type Worth } from '../domain/costing/valuation';
import type { Entry } from '../domain/entry/state';
import type { InventoryEvent } from '../domain/events';
import type { MovementFacts } from '../domain/facts';
import { checkDate } from '../domain/movements/dates';
import { type Movement, MOVEMENT_TYPE_OF } from '../domain/movements/movement';

/** The name under which inventory controls stock accounts and their transactions. */
export const STOCK = 'stock';

export interface MovementTerms extends Price {
  readonly appliesAt?: Instant;
  /** For the transaction. */
  readonly metadata?: JsonObject;
  /** The transaction to post the mirror of. */
  readonly undoes?: string;
}

/** Gives the event with its date and its value. */
export async function postMovement(
  session: Session,
  entry: Entry,
  event: InventoryEvent,
  movement: Movement,
  terms: MovementTerms,
): Promise<Result<InventoryEvent>> {
  const { appliesAt } = terms;
  const stamped = (facts: MovementFacts): InventoryEvent =>
    ({ ...event, data: { ...event.data, ...facts } }) as InventoryEvent;
  if (appliesAt !== undefined) {
    const dated = (await checkOpenPeriod(session, appliesAt)).flatMap(() =>
      checkDate(entry, movement, appliesAt),
    );
    if (!dated.ok) return dated;
  }
  const costing = costingFor(entry, event);
  if (!costing) return ok(stamped({ appliesAt }));

  const worth = decideWorth(entry, event, movement, terms, session.budget);
  if (!worth.ok) return worth;
  // A receipt that was worth nothing left no entry on its account, which may since have become a stock account.
  const named =
    movement.kind === 'UNDONE_RECEIPT' ? ok() : await checkOtherSide(session, costing, terms.accountId);
  if (!named.ok) return named;
  // What leaves inside a package leaves as the package does.
  const type = movement.kind === 'LOSS' && terms.reason ? 'ISSUE' : MOVEMENT_TYPE_OF[movement.kind];
  const metadata = { ...terms.metadata, productId: entry.product.productId };
  const header = { type: `STOCK_${type}`, appliesAt, metadata, controller: STOCK };
  const { value, shares, against } = worth.value;
  const posted =
    value === '0'
      ? ok(undefined)
      : terms.undoes === undefined
        ? await postTransaction(session, { ...header, entries: entriesOf(costing, worth.value) })
        : await reverseTransaction(session, { ...header, transactionId: terms.undoes });
  const [accountId] = against.size === 1 ? against.keys() : [];
  return posted.map((transaction) =>
    stamped({
      appliesAt,
      valuation: {
        value: moneyIn(costing, value).toJSON(),
        shares,
        accountId,
        transactionId: transaction?.id,
      },
    }),
  );
}

/** Whether an account can stand against a stock account. It is asked even of a movement that is worth nothing. */
export async function checkOtherSide(
  session: Session,
  costing: Pick<Costing, 'currency'>,
  accountId: string | undefined,
): Promise<Result<undefined>> {
  if (accountId === undefined) return ok();
  return (await loadUncontrolled(session, accountId)).flatMap((account) => checkFits(costing, account));
}

export function checkFits({ currency }: Pick<Costing, 'currency'>, { terms }: Account): Result<undefined> {
  const subject = `The account ${quoted(terms.accountId)}`;
  if (terms.type === 'OFF_BALANCE') return invalidCosting(`${subject} is off the balance sheet.`);
  return terms.currency === currency
    ? ok()
    : refuse(
        'CURRENCY_MISMATCH',
        `${subject} is in ${terms.currency}, and the stock account in ${currency}.`,
      );
}

/** The debits first. */
function entriesOf(costing: Omit<Costing, 'layers'>, { value, against }: Worth): EntryRequest[] {
  const entryOf = (accountId: string, debit: string): EntryRequest =>
    debit.startsWith('-')
      ? { accountId, type: 'CREDIT', amount: moneyIn(costing, negated(debit)) }
      : { accountId, type: 'DEBIT', amount: moneyIn(costing, debit) };
  const stock = entryOf(costing.stockAccountId, value);
  const others = [...against]
    .filter(([, credit]) => credit !== '0')
    .map(([accountId, credit]) => entryOf(accountId, negated(credit)));
  return stock.type === 'DEBIT' ? [stock, ...others] : [...others, stock];
}
