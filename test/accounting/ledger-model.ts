// The accounting rules done the slow and obvious way: one list of entries, and everything counted from it.
// Amounts are whole minor units, and times are whole days.

export interface ModelAccount {
  currency: string;
  type?: string;
  offBalance?: boolean;
  min?: number;
  max?: number;
  openItems?: boolean;
  compensation?: string;
}

export interface Leg {
  account: string;
  /** Signed. */
  amount: number;
  validFrom?: number;
  validTo?: number;
  appliedTo?: Entry;
  allocate?: 'FIFO' | 'LIFO';
}

export interface Entry extends Omit<Leg, 'allocate'> {
  transaction: number;
  appliesAt: number;
  mirrors?: Entry;
}

export interface ModelHold {
  account: string;
  remaining: number;
  captured: number;
  until: number;
  ended?: string;
}

class Refusal extends Error {}
function refuseIf(condition: unknown, code: string) {
  if (condition) throw new Refusal(code);
}
export const sum = (entries: { amount: number }[]) =>
  entries.reduce((total, { amount }) => total + amount, 0);

export class LedgerModel {
  entries: Entry[] = [];
  transactions = 0;
  now = 0;
  holds: ModelHold[] = [];
  closedUntil = -Infinity;

  constructor(readonly accounts: Record<string, ModelAccount>) {}

  /** The entry whose remainder this one changes: itself, if it settles none. */
  targetOf = (entry: Entry): Entry =>
    entry.appliedTo ?? (entry.mirrors ? this.targetOf(entry.mirrors) : entry);
  remaining = (entry: Entry) => Math.abs(sum(this.entries.filter((other) => this.targetOf(other) === entry)));
  of = (account: string) => this.entries.filter((entry) => entry.account === account);

  post(legs: Leg[], appliesAt: number) {
    return this.attempt(true, () => legs.forEach((leg) => this.place(leg, appliesAt)));
  }

  statusOf = ({ ended, until }: ModelHold) => ended ?? (until <= this.now ? 'EXPIRED' : 'ACTIVE');
  leftOf = (hold: ModelHold) => (this.statusOf(hold) === 'ACTIVE' ? hold.remaining : 0);
  held = (account: string) =>
    sum(this.holds.filter((hold) => hold.account === account).map((hold) => ({ amount: this.leftOf(hold) })));

  hold(account: string, amount: number, until: number) {
    if (until <= this.now) return 'INVALID_HOLD';
    const { min = -Infinity } = this.accounts[account];
    if (this.counted(this.entries, account, -1) - this.held(account) - amount < min)
      return 'BALANCE_LIMIT_EXCEEDED';
    this.holds.push({ account, remaining: amount, captured: 0, until });
    return 'accepted';
  }

  /** A capture if it has a payee, and else a release. */
  take(hold: ModelHold, amount = hold.remaining, to?: string, keepRest = !to) {
    if (this.statusOf(hold) !== 'ACTIVE') return 'HOLD_NOT_ACTIVE';
    if (amount > hold.remaining) return 'HOLD_EXCEEDED';
    if (to) {
      const legs = [
        { account: hold.account, amount: -amount },
        { account: to, amount },
      ];
      const outcome = this.attempt(
        true,
        () => legs.forEach((leg) => this.place(leg, this.now)),
        hold.account,
      );
      if (outcome !== 'accepted') return outcome;
      hold.captured += amount;
    }
    hold.remaining = keepRest ? hold.remaining - amount : 0;
    if (hold.remaining === 0) hold.ended = to ? 'CAPTURED' : 'RELEASED';
    return 'accepted';
  }

  extend(hold: ModelHold, until: number) {
    if (this.statusOf(hold) !== 'ACTIVE') return 'HOLD_NOT_ACTIVE';
    if (until <= this.now) return 'INVALID_HOLD';
    hold.until = until;
    return 'accepted';
  }

  setClosed(until: number, reopens: boolean) {
    if (reopens ? until >= this.closedUntil : until > this.now || until <= this.closedUntil)
      return 'INVALID_PERIOD';
    this.closedUntil = until;
    return 'accepted';
  }

  reverse(transaction: number, appliesAt: number) {
    return this.attempt(true, () => {
      const originals = this.entries.filter((entry) => entry.transaction === transaction);
      refuseIf(
        originals[0].mirrors || this.entries.some(({ mirrors }) => mirrors === originals[0]),
        'NOT_REVERSIBLE',
      );
      for (const mirrors of originals) {
        this.add(
          { account: mirrors.account, amount: -mirrors.amount, mirrors },
          Math.max(appliesAt, mirrors.appliesAt),
        );
      }
      refuseIf(
        originals.some((entry) => this.remaining(entry) !== 0),
        'NOT_REVERSIBLE',
      );
    });
  }

  compensate(entry: Entry, against = this.accounts[entry.account].compensation) {
    return this.attempt(false, () => {
      refuseIf(!this.hasExpired(entry), 'NOT_EXPIRED');
      const amount = Math.sign(entry.amount) * this.remaining(entry);
      if (amount === 0) return;
      const appliesAt = Math.max(this.now, entry.appliesAt);
      this.add({ account: entry.account, amount: -amount, appliedTo: entry }, appliesAt);
      if (!against) return;
      refuseIf(
        this.accounts[against].currency !== this.accounts[entry.account].currency,
        'CURRENCY_MISMATCH',
      );
      this.place({ account: against, amount }, appliesAt);
    });
  }

  compensateLapsed(account: string) {
    const lapsed = this.of(account).filter((entry) => this.hasExpired(entry) && this.remaining(entry) > 0);
    lapsed.sort(
      (a, b) =>
        Math.sign(a.amount) - Math.sign(b.amount) || a.validTo! - b.validTo! || a.appliesAt - b.appliesAt,
    );
    for (const entry of lapsed) this.compensate(entry);
  }

  private hasExpired = ({ validTo = Infinity }: Entry, at = this.now) => validTo <= at;

  private isValid = (entry: Entry, at: number) =>
    !this.hasExpired(entry, at) && (entry.validFrom ?? at) <= at;

  private add(entry: Omit<Entry, 'transaction' | 'appliesAt'>, appliesAt: number) {
    this.entries.push({ ...entry, appliesAt, transaction: this.transactions });
  }

  private place({ allocate, ...leg }: Leg, appliesAt: number) {
    const account = this.accounts[leg.account];
    const target = leg.appliedTo;
    if (target) {
      const theirs = this.accounts[target.account];
      refuseIf(
        target.amount * leg.amount > 0 ||
          theirs.currency !== account.currency ||
          theirs.offBalance !== account.offBalance,
        'INVALID_ALLOCATION',
      );
      refuseIf(!this.isValid(target, appliesAt), 'ENTRY_NOT_VALID');
      refuseIf(this.remaining(target) < Math.abs(leg.amount), 'OVER_ALLOCATED');
    }
    refuseIf(allocate && !account.openItems, 'INVALID_ALLOCATION');
    let rest = leg.amount;
    for (const appliedTo of target || !(allocate || account.compensation)
      ? []
      : this.candidates(leg, allocate, appliesAt)) {
      const amount = Math.sign(rest) * Math.min(Math.abs(rest), this.remaining(appliedTo));
      if (amount !== 0) this.add({ ...leg, amount, appliedTo }, appliesAt);
      rest -= amount;
    }
    refuseIf(allocate && rest !== 0, 'OVER_ALLOCATED');
    if (rest !== 0) this.add({ ...leg, amount: rest }, appliesAt);
  }

  private candidates(leg: Leg, order: Leg['allocate'], at: number) {
    const open = this.of(leg.account)
      .filter((entry) => entry.amount * leg.amount < 0)
      .sort((a, b) => a.appliesAt - b.appliesAt);
    const rankOf = (entry: Entry) =>
      this.hasExpired(entry, at) ? 3 : !this.isValid(entry, at) ? 2 : entry.appliesAt > at ? 1 : 0;
    const usable = open.filter((entry) => rankOf(entry) === 0);
    if (order) return order === 'FIFO' ? usable : usable.reverse();
    return open.sort((a, b) => rankOf(a) - rankOf(b) || (a.validTo ?? 1e9) - (b.validTo ?? 1e9));
  }

  /** The balance as the lower (-1) or the upper (1) limit counts it. */
  counted(entries: Entry[], account: string, direction: number) {
    const own = entries.filter((entry) => entry.account === account);
    const counts = ({ appliesAt, amount }: Entry) => appliesAt <= this.now || amount * direction > 0;
    // A reversed entry is felt only from when it applies until its mirror does.
    const isFelt = (entry: Entry) => {
      const until = own.find(({ mirrors }) => mirrors === entry)?.appliesAt ?? Infinity;
      return until > Math.max(entry.appliesAt, this.now);
    };
    const felt = own.filter((entry) => !entry.mirrors && isFelt(entry));
    const ending = own.filter(({ mirrors }) => mirrors && felt.includes(mirrors) && counts(mirrors));
    return sum([...felt, ...ending].filter(counts));
  }

  private attempt(withinLimits: boolean, change: () => void, payer?: string) {
    const before = [...this.entries];
    try {
      change();
      refuseIf(this.entries[before.length]?.appliesAt < this.closedUntil, 'PERIOD_CLOSED');
      for (const { currency } of Object.values(this.accounts)) {
        const onBalance = this.entries.filter(
          ({ account }) => this.accounts[account].currency === currency && !this.accounts[account].offBalance,
        );
        refuseIf(sum(onBalance) !== 0, 'UNBALANCED');
      }
      for (const [id, { min = -Infinity, max = Infinity }] of withinLimits
        ? Object.entries(this.accounts)
        : []) {
        const [low, high] = [this.counted(this.entries, id, -1), this.counted(this.entries, id, 1)];
        refuseIf(
          low < Math.min(min + (id === payer ? 0 : this.held(id)), this.counted(before, id, -1)) ||
            high > Math.max(max, this.counted(before, id, 1)),
          'BALANCE_LIMIT_EXCEEDED',
        );
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.entries = before;
      return error.message;
    }
    if (this.entries.length > before.length) this.transactions++;
    return 'accepted';
  }
}
