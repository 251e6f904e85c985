import type { BatchCommand } from '@daybook/contract';
import type { MoneyJson } from '@daybook/kernel';
import { type Business, command, euros, FIRST_DAY } from './demo-book';

const ACCOUNTS = [
  { id: 'bank', name: 'Bank', type: 'ASSET' },
  { id: 'receivables', name: 'Trade receivables', type: 'ASSET', openItems: true },
  { id: 'goods', name: 'Goods in stock', type: 'ASSET' },
  { id: 'vat', name: 'VAT payable', type: 'LIABILITY' },
  { id: 'city-tax', name: 'City tax payable', type: 'LIABILITY' },
  { id: 'fleet-wallet', name: 'Fleet charging wallet', type: 'LIABILITY', minBalance: '0' },
  { id: 'capital', name: 'Share capital', type: 'EQUITY' },
  { id: 'hardware-sales', name: 'Hardware sales', type: 'REVENUE' },
  { id: 'room-sales', name: 'Room sales', type: 'REVENUE' },
  { id: 'charging-sales', name: 'Charging sales', type: 'REVENUE' },
  { id: 'cost-of-goods', name: 'Cost of goods sold', type: 'EXPENSE' },
  { id: 'rent', name: 'Rent', type: 'EXPENSE' },
  { id: 'payroll', name: 'Payroll', type: 'EXPENSE' },
];

interface Posting {
  readonly id: string;
  readonly type: string;
  readonly debit: string;
  readonly credit: string;
  readonly amount: MoneyJson;
  readonly metadata?: object;
  /** The entry that the credit settles. */
  readonly appliedTo?: string;
}

export function post({ debit, credit, amount, appliedTo, ...header }: Posting): BatchCommand {
  const entries = [
    { accountId: debit, type: 'DEBIT', amount },
    { accountId: credit, type: 'CREDIT', amount, appliedTo },
  ];
  return command('PostTransaction', { ...header, entries });
}

interface Sale {
  readonly id: string;
  readonly component: string;
  readonly parameters: object;
  readonly debitAccountId: string;
  readonly creditAccountId: string;
  readonly componentAccounts: Readonly<Record<string, string>>;
}

/** Records a price and posts it. The quote and the transaction share the id. */
export function sell({ id, component, parameters, ...accounts }: Sale): BatchCommand[] {
  return [
    command('CreateQuote', { id, component, parameters }),
    command('PostQuote', { quoteId: id, transactionId: id, ...accounts }),
  ];
}

export function unitPrice(name: string, amount: string, interpretation = 'UNIT'): BatchCommand {
  return command('AddCalculator', { name, type: 'SIMPLE_FIXED', interpretation, amount: euros(amount) });
}

/** What the businesses share: the accounts, VAT and the monthly bills. */
export const office: Business = async (book) => {
  await book.commit(
    ...ACCOUNTS.map((account) => command('OpenAccount', { ...account, currency: 'EUR' })),
    post({ id: 'opening', type: 'capital', debit: 'bank', credit: 'capital', amount: euros(150_000) }),
    command('AddCalculator', { name: 'vat', type: 'PERCENTAGE', percentageRate: '19' }),
  );
  return async (day) => {
    const month = (day - FIRST_DAY + 5) / 30;
    if (!Number.isInteger(month)) return;
    const bill = (debit: string, amount: number): BatchCommand =>
      post({ id: `${debit}-${month}`, type: debit, debit, credit: 'bank', amount: euros(amount) });
    await book.commit(bill('rent', 6400), bill('payroll', 21_500));
  };
};
