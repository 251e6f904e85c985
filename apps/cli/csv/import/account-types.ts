import { ACCOUNT_TYPES, type AccountType } from '@daybook/accounting';
import { fail, ok, type Result } from '@daybook/kernel';
import { simplified } from '../read/header';

/** What Xero, QuickBooks, Odoo and GnuCash call their types, on screen and in their codes. */
const NAMES: Record<AccountType, string> = {
  ASSET: `bank, cash, bank and cash, receivable, accounts receivable, accounts receivable (A/R), A/Receivable, AR,
    current, current asset, other current asset, OCASSET, fixed, fixed asset, FIXASSET, non-current, non-current asset,
    other asset, OASSET, inventory, inventory asset, prepayment, stock, mutual, mutual fund, asset_receivable,
    asset_cash, asset_current, asset_non_current, asset_prepayments, asset_fixed`,
  LIABILITY: `credit, credit card, CCARD, payable, accounts payable, accounts payable (A/P), A/Payable, AP,
    current liability, CURRLIAB, other current liability, OCLIAB, non-current liability, long term liability,
    TERMLIAB, LTLIAB, loan, sales tax, GST, VAT, unpaid expense claims, wages payable, PAYG liability,
    superannuation liability, historical, historical adjustment, rounding, tracking, liability_payable,
    liability_credit_card, liability_current, liability_non_current`,
  EQUITY: `capital, owner's equity, retained earnings, current year earnings, trading, equity_unaffected`,
  REVENUE: `income, INC, other income, EXINC, other revenue, sales, income_other`,
  EXPENSE: `EXP, other expense, EXEXP, direct costs, overhead, depreciation, DEPRECIATN, cost of goods sold, COGS,
    cost of sales, cost of revenue, wages expense, superannuation expense, expense_other, expense_depreciation,
    expense_direct_cost`,
  OFF_BALANCE: `off-balance sheet, non-posting`,
};

const keyOf = (name: string): string => simplified(name).replace(/ies$/, 'y').replace(/s$/, '');

const TYPES = new Map(
  ACCOUNT_TYPES.flatMap((type) =>
    [type, ...NAMES[type].split(',')].map((name) => [keyOf(name), type] as const),
  ),
);

export function readAccountType(cell: string): Result<AccountType, string> {
  const type = TYPES.get(keyOf(cell));
  return type ? ok(type) : fail(`must be one of ${ACCOUNT_TYPES.join(', ')}`);
}
