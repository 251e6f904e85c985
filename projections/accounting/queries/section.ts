import type { StatementSection } from '@daybook/accounting';
import { type Decimal, Money, type MoneyJson, ZERO } from '@daybook/kernel';
import type { AccountDocument } from '../collections';

const MAX_LINES = 1000;

interface Line {
  readonly name: string;
  readonly accountId: string | null;
  /** Of its first account. */
  readonly position: number;
  readonly amount: Decimal;
}

/** One part of a statement, summed account by account. Of the accounts without a group it keeps only the largest. */
export class Section {
  total = ZERO;
  private readonly groups = new Map<string, Line>();
  private singles: Line[] = [];

  /** `sign` is -1 where a debit balance reads as positive. */
  constructor(
    private readonly currency: string,
    private readonly sign: 1 | -1,
  ) {}

  add({ id, position, group, terms }: AccountDocument, balance: Decimal): void {
    const amount = balance.times(this.sign);
    this.total = this.total.plus(amount);
    if (group) {
      const line = this.groups.get(group) ?? { name: group, accountId: null, position, amount: ZERO };
      this.groups.set(group, {
        ...line,
        position: Math.min(line.position, position),
        amount: line.amount.plus(amount),
      });
    } else if (!amount.isZero()) {
      this.singles.push({ name: terms.name, accountId: id, position, amount });
      // One more than is ever shown, so that the view can tell that there were too many.
      if (this.singles.length > 4 * MAX_LINES) this.singles = largest(this.singles, MAX_LINES + 1);
    }
  }

  view(): StatementSection {
    const all = [...this.singles, ...this.groups.values()].filter(({ amount }) => !amount.isZero());
    const shown = (all.length > MAX_LINES ? largest(all, MAX_LINES - 1) : all).sort(
      (a, b) => a.position - b.position,
    );
    const rest = shown.reduce((left, { amount }) => left.minus(amount), this.total);
    const lines = rest.isZero() ? shown : [...shown, { name: null, accountId: null, amount: rest }];
    const money = (amount: Decimal): MoneyJson => new Money(amount, this.currency).toJSON();
    return {
      lines: lines.map(({ name, accountId, amount }) => ({ name, accountId, amount: money(amount) })),
      total: money(this.total),
    };
  }
}

function largest(lines: Line[], count: number): Line[] {
  return lines
    .sort((a, b) => b.amount.abs().comparedTo(a.amount.abs()) || a.position - b.position)
    .slice(0, count);
}
