import {
  type Decimal,
  type Instant,
  Money,
  ok,
  quoted,
  refuse,
  type Result,
  Validity,
} from '@daybook/kernel';
import type { Account } from './account';
import type { OpenEntry } from './entry';
import type { EntryType } from './events';

interface Side {
  readonly type: EntryType;
  readonly amount: Decimal;
  readonly account: Pick<Account['terms'], 'type' | 'currency'>;
}

/** Its `amount` is what remains of it. */
export type SettlementTarget = Side & Pick<OpenEntry, 'entryId' | 'validity'>;

/** Whether an entry that applies at `at` may be applied to the target. */
export function checkSettlement(entry: Side, target: SettlementTarget, at: Instant): Result<undefined> {
  const [own, theirs] = [entry.account, target.account];
  const name = `The entry ${quoted(target.entryId)}`;
  if (target.type === entry.type)
    return refuse('INVALID_ALLOCATION', `${name} is a ${target.type} too: only the other side settles it.`);
  if (theirs.currency !== own.currency)
    return refuse('INVALID_ALLOCATION', `${name} is in ${theirs.currency}, not ${own.currency}.`);
  if ((own.type === 'OFF_BALANCE') !== (theirs.type === 'OFF_BALANCE')) {
    return refuse(
      'INVALID_ALLOCATION',
      `${name} and the one that settles it must both be off-balance, or neither.`,
    );
  }
  if (target.validity && !Validity.isValidAt(target.validity, at))
    return refuse('ENTRY_NOT_VALID', `${name} is not valid at ${at}.`);
  const money = ({ amount }: Side): string => new Money(amount, own.currency).toString();
  return target.amount.lessThan(entry.amount)
    ? refuse('OVER_ALLOCATED', `${name} has ${money(target)} remaining, less than ${money(entry)}.`)
    : ok();
}
