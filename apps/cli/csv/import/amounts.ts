import { type Decimal, Money, postableDigits, quoted, ZERO } from '@daybook/kernel';
import { type Figure, type Side, sideIn } from '../read/numbers';
import type { Row } from '../read/row';
import type { ImportOptions } from './plan';

type Sides = 'debit' | 'credit';

export interface Amount {
  readonly value: Decimal;
  /** Whether the file says which side it is on. A credit is then positive. */
  readonly hasSide: boolean;
}

/** How one file's signed column is read. */
export class Signs<Field extends string> {
  /** Where only one side is ever marked, as with `Cr`, the amounts without a mark are on the other. */
  private readonly unmarked: Side | undefined;

  constructor(
    rows: readonly Row<Field>[],
    private readonly field: Field,
    private readonly options: ImportOptions,
  ) {
    const cells = rows.map((row) => row.cell(field) ?? '');
    const [only, other] = new Set(cells.flatMap((cell) => sideIn(cell) ?? []));
    const isToldApart = other ?? options.debitsPositive ?? options.creditsPositive;
    if (only && !isToldApart && !cells.some((cell) => /[-−–(]/.test(cell) && /\d/.test(cell)))
      this.unmarked = only === 'DEBIT' ? 'CREDIT' : 'DEBIT';
  }

  /** The signed column alone. */
  signed(row: Row<Field | Sides>, currency: string): Amount {
    const { value = ZERO, side: marked } = figureOf(row, this.field, currency) ?? {};
    const side = marked ?? this.unmarked;
    if (!marked && side && !value.isZero()) {
      const message = `${value.toFixed()} is read as a ${side.toLowerCase()}, like every amount without Dr or Cr`;
      row.warnOnce('unmarked', message);
    }
    return { value: side === 'DEBIT' ? value.negated() : value, hasSide: side !== undefined };
  }

  /** The signed column, or the debit and credit columns, or all three if they agree. */
  read(row: Row<Field | Sides>, currency: string): Amount {
    const signed = this.signed(row, currency);
    const [debit = ZERO, credit = ZERO] = (['debit', 'credit'] as const).map(
      (side) => figureOf(row, side, currency, side === 'debit' ? 'DEBIT' : 'CREDIT')?.value,
    );
    if (debit.lessThan(0) || credit.lessThan(0)) row.fault('a debit or a credit must not be negative');
    else if (!debit.isZero() && !credit.isZero())
      row.fault('only one of debit and credit may hold an amount');
    return checked(row, signed, credit.minus(debit), currency);
  }

  /** With credits positive. If no flag says what a bare sign means, a warning tells what was assumed. */
  onAccount(row: Row<Field | Sides>, { value, hasSide }: Amount, accountId: string): Decimal {
    const { debitsPositive, creditsPositive } = this.options;
    if (hasSide || creditsPositive || value.isZero()) return value;
    if (debitsPositive) return value.negated();
    const side = value.isNegative() ? 'debit' : 'credit';
    row.warnOnce(
      'sign',
      `${row.cell(this.field)?.trim() ?? ''} is read as a ${side} of ${quoted(accountId)}, because a positive amount is taken for a credit. ` +
        'If it is a debit in this file, as in most programs, pass --debits-positive. --credits-positive confirms it',
    );
    return value;
  }
}

/** A dash is zero. `side` is the only one that the cell may be marked with. */
export function figureOf<Field extends string>(
  row: Row<Field>,
  field: Field,
  currency: string,
  side?: Side,
): Figure | undefined {
  const figure = row.hasDash(field) ? undefined : row.money(field, currency);
  if (side && (figure?.side ?? side) !== side)
    row.fault(`the amount under ${field} is marked as the other side`);
  return figure;
}

/** The amount that a row's two columns give, if they give one and the signed column agrees, or else that column's. */
export function checked<Field extends string>(
  row: Row<Field>,
  signed: Amount,
  ofColumns: Decimal,
  currency: string,
): Amount {
  const amount = ofColumns.isZero() ? signed : { value: ofColumns, hasSide: true };
  const agrees = signed.hasSide
    ? signed.value.equals(amount.value)
    : signed.value.abs().equals(amount.value.abs());
  if (!signed.value.isZero() && !agrees && !row.isFaulty) {
    const side = ofColumns.isNegative() ? 'debit' : 'credit';
    row.fault(
      `the amount of ${signed.value.abs().toFixed()} does not agree with the ${side} of ${ofColumns.abs().toFixed()}`,
    );
  } else if (!new Money(amount.value, currency).fitsCurrency()) {
    const digits = postableDigits(currency);
    row.fault(
      `${amount.value.abs().toFixed()} has more than the ${digits} digits after the point that ${currency} has`,
    );
  }
  return amount;
}
