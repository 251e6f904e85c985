import { addDuration, Decimal, type Instant, Money, ok, quoted, refuse, type Result } from '@daybook/kernel';
import { type Account, checkControl, checkLimits } from './account';
import type { FundsHeld, HeldAmount, HoldTerms } from './events';
import { heldAfter, type Hold, holdAt } from './hold';
import { checkAmount } from './posting';

/** When a hold runs out. With neither field it never does. */
export interface Term {
  readonly ttl?: string;
  readonly expiresAt?: Instant | null;
}

export function endOf({ ttl, expiresAt = null }: Term, now: Instant): Result<Instant | null> {
  const end = ttl === undefined ? expiresAt : addDuration(now, ttl);
  return end === null || end > now
    ? ok(end)
    : refuse('INVALID_HOLD', `A hold cannot end at ${end}, which has passed.`);
}

export function decideHold(account: Account, terms: HoldTerms, now: Instant): Result<FundsHeld> {
  const event: FundsHeld = { type: 'FundsHeld', data: terms };
  return checkControl('account', terms.accountId, account.controller)
    .flatMap(() => checkAmount(account, Money.fromJSON(terms.amount)))
    .flatMap(() => checkLimits(account, { ...account, held: heldAfter(account.held, event, now) }, now))
    .map(() => event);
}

export function checkChangeable(hold: Hold, caller: string | undefined, now: Instant): Result<undefined> {
  const { holdId, status, controller } = holdAt(hold, now);
  return checkControl('hold', holdId, controller, caller).flatMap(() =>
    status === 'ACTIVE' ? ok() : refuse('HOLD_NOT_ACTIVE', `The hold ${quoted(holdId)} is ${status}.`),
  );
}

export function allOf({ holdId, accountId, amount, remaining, expiresAt }: Hold): HeldAmount {
  return {
    holdId,
    accountId,
    amount: new Money(new Decimal(remaining), amount.currency).toJSON(),
    expiresAt,
  };
}

/** All that remains, unless an amount is asked for. */
export function partOf(hold: Hold, account: Account, amount: Money | undefined): Result<HeldAmount> {
  const all = allOf(hold);
  if (!amount) return ok(all);
  return checkAmount(account, amount).flatMap(() =>
    amount.amount.greaterThan(hold.remaining)
      ? refuse(
          'HOLD_EXCEEDED',
          `The hold ${quoted(hold.holdId)} has ${Money.fromJSON(all.amount).toString()} remaining, less than ${amount.toString()}.`,
        )
      : ok({ ...all, amount: amount.toJSON() }),
  );
}
