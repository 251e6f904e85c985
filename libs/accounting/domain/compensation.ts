import {
  Decimal,
  invalid,
  latestOf,
  Money,
  ok,
  quoted,
  refuse,
  type Result,
  Validity,
  ZERO,
} from '@daybook/kernel';
import { type Account, checkControl, isOffBalance } from './account';
import { type Books, Draft, MAX_ENTRIES, type Posting } from './draft';
import { type OpenEntry, opposite } from './entry';
import type { TransactionHeader } from './events';
import { addUnallocated, checkAmount, ownTargets } from './posting';

/** About what settling one more entry takes in a commit, apart from the ids that its two events repeat. */
const SETTLEMENT_BYTES = 800;

/**
 * Null when nothing remains of the entry. Where the other side would settle more entries than fit in `roomBytes`,
 * only a part is compensated, and the rest stays open for the next time.
 */
export function decideCompensation(
  books: Books,
  entry: OpenEntry,
  compensationAccountId: string | null,
  {
    transactionId,
    occurredAt,
    appliesAt,
  }: Pick<TransactionHeader, 'transactionId' | 'occurredAt' | 'appliesAt'>,
  roomBytes: number,
): Result<Posting | null> {
  if (!entry.validity || !Validity.hasExpired(entry.validity, books.now)) {
    const why = entry.validity?.to ? `is valid until ${entry.validity.to}` : 'never expires';
    return refuse('NOT_EXPIRED', `The entry ${quoted(entry.entryId)} ${why}.`);
  }
  const header = {
    transactionId,
    type: 'EXPIRATION_COMPENSATION',
    occurredAt,
    appliesAt: latestOf(appliesAt, entry.appliesAt),
  };
  const draft = new Draft(books, header);
  const { accountId, entryId, type } = entry;
  let amount = new Money(new Decimal(entry.remaining), draft.account(accountId).terms.currency);
  if (amount.amount.isZero()) return ok(null);
  const undo = (): void => {
    draft.settle(
      entry,
      amount.amount,
      draft.add({ type: opposite(type), accountId, amount, appliedTo: entryId }),
    );
  };
  if (compensationAccountId === null) {
    undo();
    return draft.finish({ withinLimits: false });
  }
  const checked = checkAmount(draft.account(compensationAccountId), amount);
  if (!checked.ok) return checked;
  const counterpart = { type, accountId: compensationAccountId, amount };
  // What has expired there is left to its own compensation.
  const candidates = ownTargets(draft, counterpart, books.now) ?? [];
  const { targets, part } = fitting(candidates, amount.amount, transactionId, roomBytes);
  amount = new Money(part, amount.currency);
  undo();
  addUnallocated(draft, { ...counterpart, amount }, targets);
  return draft.finish({ withinLimits: false });
}

/** The targets that the amount settles, as far as there is room but at least one, and the part that they allow. */
function fitting(
  candidates: Iterable<OpenEntry>,
  amount: Decimal,
  transactionId: string,
  roomBytes: number,
): { targets: OpenEntry[]; part: Decimal } {
  const targets: OpenEntry[] = [];
  let covered = ZERO;
  for (const target of candidates) {
    const { accountId, entryId, tab = '' } = target;
    roomBytes -=
      SETTLEMENT_BYTES + 5 * Buffer.byteLength(JSON.stringify([accountId, entryId, transactionId, tab]));
    if ((roomBytes < 0 && targets.length > 0) || targets.length === MAX_ENTRIES - 2)
      return { targets, part: covered };
    targets.push(target);
    covered = covered.plus(target.remaining);
    if (!covered.lessThan(amount)) break;
  }
  return { targets, part: amount };
}

/** Checked at opening, because an automatic compensation has nobody to tell of a refusal. */
export function checkCompensationAccount(account: Account, compensation: Account): Result<undefined> {
  const [own, theirs] = [account.terms, compensation.terms];
  const name = `The compensation account ${quoted(theirs.accountId)}`;
  if (own.accountId === theirs.accountId)
    return invalid([{ field: 'compensationAccountId', message: 'must be another account' }]);
  const free = checkControl('account', theirs.accountId, compensation.controller);
  if (!free.ok) return free;
  if (own.currency !== theirs.currency)
    return refuse('CURRENCY_MISMATCH', `${name} is kept in ${theirs.currency}, not ${own.currency}.`);
  return isOffBalance(account) === isOffBalance(compensation)
    ? ok()
    : refuse('UNBALANCED', `${name} and ${quoted(own.accountId)} must both be off-balance, or neither.`);
}
