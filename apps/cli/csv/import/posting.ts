import type { AccountView, TransactionView } from '@daybook/accounting';
import { Decimal, type Instant, type JsonObject, Money, type Validity, ZERO } from '@daybook/kernel';

export const COMPENSATION = 'EXPIRATION_COMPENSATION';

/** What the checks need of an account, whether the book has it or is about to. */
export type Account = Pick<
  AccountView,
  | 'id'
  | 'type'
  | 'currency'
  | 'minBalance'
  | 'maxBalance'
  | 'openItems'
  | 'compensationAccountId'
  | 'balance'
  | 'held'
  | 'controller'
>;

export interface Leg {
  readonly accountId: string;
  /** Positive for a credit, negative for a debit. */
  readonly amount: Decimal;
  readonly validity?: Validity;
  readonly appliedTo?: string;
  readonly allocate?: string;
  readonly metadata?: JsonObject;
}

/** A transaction as a file gives it. */
export interface Posting {
  readonly row: number;
  readonly id: string;
  readonly type: string;
  readonly occurredAt?: Instant;
  readonly appliesAt?: Instant;
  readonly metadata?: JsonObject;
  readonly reverses?: string;
  /** It comes from an export, so a book has accepted it under the limits of its day. */
  readonly isHistory?: boolean;
  readonly legs: readonly Leg[];
}

export function legsOf({ entries }: TransactionView): Leg[] {
  return entries.map(({ accountId, amount, appliedTo }) => ({
    accountId,
    amount: new Decimal(amount.amount),
    appliedTo: appliedTo ?? undefined,
  }));
}

export function sumsBy(legs: readonly Leg[], keyOf: (leg: Leg) => string | undefined): Map<string, Decimal> {
  const sums = new Map<string, Decimal>();
  for (const leg of legs) {
    const key = keyOf(leg);
    if (key !== undefined) sums.set(key, (sums.get(key) ?? ZERO).plus(leg.amount));
  }
  return sums;
}

/** Says by how much the legs fail to balance, if they do. */
export function imbalanceOf(
  legs: readonly Leg[],
  accounts: ReadonlyMap<string, Account>,
): string | undefined {
  const sums = sumsBy(legs, ({ accountId }) => {
    const account = accounts.get(accountId);
    return account?.type === 'OFF_BALANCE' ? undefined : account?.currency;
  });
  const [currency, sum] = [...sums].find(([, total]) => !total.isZero()) ?? [];
  if (currency === undefined || !sum) return undefined;
  const sides = sum.isNegative() ? 'debits exceed credits' : 'credits exceed debits';
  return `${sides} by ${new Money(sum.abs(), currency).toString()}`;
}

/** Whether both move the same amounts, however allocation has split them. */
export function moveAlike(a: readonly Leg[], b: readonly Leg[]): boolean {
  const sideOfAccount = ({ accountId, amount }: Leg): string => `${amount.s} ${accountId}`;
  const [left, right] = [sumsBy(a, sideOfAccount), sumsBy(b, sideOfAccount)];
  return left.size === right.size && [...left].every(([key, sum]) => right.get(key)?.equals(sum));
}
