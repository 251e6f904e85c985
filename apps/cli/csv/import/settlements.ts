import {
  checkSettlement,
  entryIdOf,
  type EntryType,
  type EntryView,
  transactionIdOf,
  type TransactionView,
} from '@daybook/accounting';
import { Decimal, type Instant, present, quoted, Validity, ZERO } from '@daybook/kernel';
import { type Account, COMPENSATION, type Leg, legsOf, moveAlike, type Posting } from './posting';
import { asFault } from './wording';

/** An entry that some row is applied to. */
interface Target {
  readonly accountId: string;
  readonly type: EntryType;
  readonly validity: Validity | undefined;
  remaining: Decimal;
}

const sideOf = (amount: Decimal): EntryType => (amount.isNegative() ? 'DEBIT' : 'CREDIT');

/** Follows allocations and reversals through a file, and says which the book would refuse. */
export class Settlements {
  private readonly targets = new Map<string, Target>();
  private readonly named: ReadonlySet<string | undefined>;
  /** The legs of each transaction that can still be reversed. */
  private readonly reversible = new Map<string, readonly Leg[]>();
  /** Transactions whose entries the book may split, and so number differently from their rows. */
  private readonly splittable = new Set<string>();

  constructor(
    postings: readonly Posting[],
    private readonly accounts: ReadonlyMap<string, Account>,
    inBook: { transactions: Iterable<TransactionView>; entries: Iterable<EntryView> },
    private readonly now: Instant,
  ) {
    this.named = new Set(postings.flatMap(({ legs }) => legs.map(({ appliedTo }) => appliedTo)));
    for (const { id, accountId, type, validity, remaining } of inBook.entries)
      this.targets.set(id, { accountId, type, validity, remaining: new Decimal(remaining.amount) });
    const reversed = new Set(postings.map(({ reverses }) => reverses));
    for (const view of inBook.transactions) {
      if (reversed.has(view.id) && !view.reverses && !view.reversedBy)
        this.reversible.set(view.id, legsOf(view));
    }
  }

  /** Whether it takes back all that is left of an expired entry, which only its own command can do. Ask before `post`. */
  isCompensation({ type, legs: [first, ...others], occurredAt, appliesAt = occurredAt }: Posting): boolean {
    const target = this.targets.get(first?.appliedTo ?? '');
    if (type !== COMPENSATION || !target?.validity || target.accountId !== first?.accountId) return false;
    return (
      Validity.hasExpired(target.validity, this.now) &&
      !Validity.isValidAt(target.validity, appliesAt ?? this.now) &&
      target.remaining.equals(first.amount.abs()) &&
      new Set(others.map(({ accountId }) => accountId)).size <= 1
    );
  }

  /** Takes the posting in, and returns its faults. */
  post(posting: Posting): string[] {
    const { id, legs, reverses, occurredAt, appliesAt = occurredAt ?? this.now } = posting;
    if (reverses !== undefined) return this.reverse(reverses, legs);
    const isCompensation = this.isCompensation(posting);
    this.reversible.set(id, legs);
    return legs.flatMap((leg, index) => {
      const { accountId, amount, validity, appliedTo, allocate } = leg;
      const account = this.accounts.get(accountId);
      const entryId = entryIdOf(id, index);
      if (!posting.isHistory && (allocate || account?.compensationAccountId)) this.splittable.add(id);
      if (this.named.has(entryId)) {
        const remaining = appliedTo === undefined ? amount.abs() : ZERO;
        this.targets.set(entryId, { accountId, type: sideOf(amount), validity, remaining });
      }
      if (allocate && !account?.openItems)
        return `allocate needs an account with openItems, unlike ${quoted(accountId)}`;
      return appliedTo === undefined ? [] : this.settle(appliedTo, leg, appliesAt, isCompensation);
    });
  }

  private settle(
    entryId: string,
    { accountId, amount }: Leg,
    at: Instant,
    isCompensation: boolean,
  ): string[] {
    if (this.splittable.has(transactionIdOf(entryId))) return [];
    const target = this.targets.get(entryId);
    if (!target) return [`the entry ${quoted(entryId)} is neither in the book nor in an earlier row`];
    const accountOf = (id: string): Account => present(this.accounts.get(id), 'the account');
    const checked = checkSettlement(
      { type: sideOf(amount), amount: amount.abs(), account: accountOf(accountId) },
      {
        entryId,
        type: target.type,
        amount: target.remaining,
        account: accountOf(target.accountId),
        validity: isCompensation ? undefined : target.validity,
      },
      at,
    );
    if (!checked.ok) return [asFault(checked.error.detail)];
    target.remaining = target.remaining.minus(amount.abs());
    return [];
  }

  private reverse(id: string, legs: readonly Leg[]): string[] {
    const original = this.reversible.get(id);
    if (!original)
      return [`there is no transaction ${quoted(id)} to reverse, in the book or in an earlier row`];
    this.reversible.delete(id);
    for (const [index, { appliedTo = '', amount }] of original.entries()) {
      const [reopened, closed] = [this.targets.get(appliedTo), this.targets.get(entryIdOf(id, index))];
      if (reopened) reopened.remaining = reopened.remaining.plus(amount.abs());
      if (closed) closed.remaining = ZERO;
    }
    const mirror = original.map((leg) => ({ ...leg, amount: leg.amount.negated() }));
    return moveAlike(legs, mirror)
      ? []
      : [`the entries are not the mirror of ${quoted(id)}, which they reverse`];
  }
}
