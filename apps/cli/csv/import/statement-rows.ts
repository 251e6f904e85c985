// A bank statement: each row moves money into or out of one account, and does not name the other side.
import { type Decimal, quoted, ZERO } from '@daybook/kernel';
import type { Layout } from '../read/header';
import type { Side } from '../read/numbers';
import { checked, figureOf, type Signs } from './amounts';
import type { ImportOptions } from './plan';
import { type Field, TRANSACTIONS, type TransactionRow } from './transaction-rows';

const IN = ['moneyIn', 'credit'] as const;
const OUT = ['moneyOut', 'debit'] as const;
const BALANCE =
  /^\W*((opening|closing|beginning|starting|ending|previous) balance|(balance )?(brought|carried) forward|balance [bc]\/?[fd]|balance forward)\b/i;

export function isStatement({ account, counterAccount }: ImportOptions): boolean {
  return (account ?? counterAccount) !== undefined;
}

export function statementLayout({ account }: ImportOptions): Layout<Field> {
  const sides = ['accountId', 'counterAccountId'] as const;
  const { aliases } = TRANSACTIONS;
  return {
    ...TRANSACTIONS,
    // The account that a bank names is its own number for it.
    aliases: { ...aliases, accountId: account === undefined ? aliases.accountId : [] },
    needs: [
      [...sides, 'amount'],
      [...sides, 'moneyIn'],
      [...sides, 'moneyOut'],
      [...sides, 'debit', 'credit'],
    ],
    advice: {
      accountId: '--account ID names the account that the statement is of',
      counterAccountId: '--counter-account ID names the account that takes the other side of each row',
    },
  };
}

/** Reads what each row of a statement brings into its account. */
export class Inflows {
  /** Some banks write all that goes out with a minus. */
  private readonly isOutNegative: boolean;
  private readonly hasSigns: boolean;

  constructor(
    rows: readonly TransactionRow[],
    private readonly signs: Signs<Field>,
    private readonly options: ImportOptions,
  ) {
    const cellsOf = (...fields: Field[]): string[] =>
      rows
        .flatMap((row) => fields.map((field) => row.cell(field) ?? ''))
        .filter((cell) => /[1-9]/.test(cell));
    const isNegative = (cell: string): boolean => /[-−–(]/.test(cell);
    this.isOutNegative = cellsOf(...OUT).every(isNegative);
    this.hasSigns = cellsOf('amount').some(isNegative);
  }

  of(row: TransactionRow, currency: string, accountId: string, side: Side | undefined): Decimal {
    const sum = (fields: readonly Field[]): Decimal =>
      fields.reduce((total, field) => total.plus(figureOf(row, field, currency)?.value ?? 0), ZERO);
    const [paidIn, written] = [sum(IN), sum(OUT)];
    const paidOut = this.isOutNegative ? written.abs() : written;
    if (!paidIn.isZero() && !paidOut.isZero()) row.fault('money goes both in and out');
    const { value, hasSide } = checked(
      row,
      this.signs.signed(row, currency),
      paidIn.minus(paidOut),
      currency,
    );
    if (side === 'CREDIT' && value.lessThan(0)) row.fault('a credit must not be negative');
    const bare = this.options.creditsPositive ? value.negated() : value;
    const inflow = side === 'DEBIT' ? value.abs().negated() : hasSide || side ? value : bare;
    if (inflow.isZero()) return inflow;

    const reading = `${inflow.abs().toFixed()} is read as money ${inflow.isNegative() ? 'out of' : 'into'} ${quoted(accountId)}`;
    if (BALANCE.test(row.cell('description') ?? ''))
      row.warn('balance', `${reading}, though the row looks like a balance. If it is one, remove it`);
    if (paidIn.lessThan(0) || paidOut.lessThan(0)) {
      row.warn('against', `${reading}, because of its minus`);
    } else if (side || (hasSide && !row.has('moneyIn') && !row.has('moneyOut'))) {
      const advice = '--map "COLUMN=moneyIn" and --map "COLUMN=moneyOut" say which column is which';
      row.warnOnce(
        'bank',
        `${reading}, because to a bank a debit is money out and a credit money in. ${advice}`,
      );
    } else if (!hasSide && !this.hasSigns && !this.options.debitsPositive && !this.options.creditsPositive) {
      const advice = '--credits-positive reads them as money out, and --debits-positive confirms it';
      row.warnOnce('sign', `${reading}, like every amount here, since none is negative. ${advice}`);
    }
    return inflow;
  }
}
