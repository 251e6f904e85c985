import type { BatchCommand } from '@daybook/contract';
import type { MoneyJson } from '@daybook/kernel';
import { type Business, command, euros, FIRST_DAY } from './demo-book';

const ACCOUNTS = [
  { id: 'bank', name: 'Bank', type: 'ASSET' },
  { id: 'cards', name: 'Card payments', type: 'ASSET' },
  { id: 'goods', name: 'Goods in stock', type: 'ASSET' },
  { id: 'suppliers', name: 'Trade payables', type: 'LIABILITY' },
  { id: 'vat', name: 'VAT at 19%', type: 'LIABILITY', group: 'VAT payable' },
  { id: 'reduced-vat', name: 'VAT at 7%', type: 'LIABILITY', group: 'VAT payable' },
  { id: 'city-tax', name: 'City tax payable', type: 'LIABILITY' },
  { id: 'fleet-wallet', name: 'Fleet charging wallet', type: 'LIABILITY', minBalance: '0' },
  { id: 'capital', name: 'Share capital', type: 'EQUITY' },
  { id: 'hardware-sales', name: 'Hardware sales', type: 'REVENUE' },
  { id: 'room-sales', name: 'Room sales', type: 'REVENUE' },
  { id: 'charging-sales', name: 'Charging sales', type: 'REVENUE' },
  { id: 'cost-of-goods', name: 'Cost of goods sold', type: 'EXPENSE' },
  { id: 'stock-losses', name: 'Stock losses', type: 'EXPENSE' },
  { id: 'rent', name: 'Rent', type: 'EXPENSE' },
  { id: 'payroll', name: 'Payroll', type: 'EXPENSE' },
];

/** On this day, the month before it is closed. */
const CLOSING_DAY = -4;

interface Posting {
  readonly id: string;
  readonly type: string;
  readonly debit: string;
  readonly credit: string;
  readonly amount: MoneyJson;
  readonly metadata?: object;
  /** The order in which the credit settles open entries. */
  readonly allocate?: string;
}

export function post({ debit, credit, amount, allocate, ...header }: Posting): BatchCommand {
  const entries = [
    { accountId: debit, type: 'DEBIT', amount },
    { accountId: credit, type: 'CREDIT', amount, allocate },
  ];
  return command('PostTransaction', { ...header, entries });
}

export function unitPrice(name: string, amount: string, interpretation = 'UNIT'): BatchCommand {
  return command('AddCalculator', { name, type: 'SIMPLE_FIXED', interpretation, amount: euros(amount) });
}

/** What the businesses share: the accounts, the taxes, the weekly bills and the closing of a month. */
export const office: Business = async (book) => {
  await book.commit(
    ...ACCOUNTS.map((account) => command('OpenAccount', { ...account, currency: 'EUR' })),
    post({ id: 'opening', type: 'capital', debit: 'bank', credit: 'capital', amount: euros(150_000) }),
    command('DefineTax', { name: 'VAT', rate: 19, accountId: 'vat' }),
    command('DefineTax', { name: 'Reduced VAT', rate: 7, accountId: 'reduced-vat' }),
    command('DefineTax', { name: 'City tax', rate: 5, accountId: 'city-tax' }),
    command('AddCalculator', { name: 'vat', type: 'PERCENTAGE', percentageRate: '19' }),
  );
  return async (day) => {
    if (day === CLOSING_DAY)
      await book.commit(command('ClosePeriod', { until: `${book.date(day).slice(0, 7)}-01` }));
    const week = (day - FIRST_DAY + 1) / 7;
    if (!Number.isInteger(week)) return;
    const bill = (debit: string, amount: number): BatchCommand =>
      post({ id: `${debit}-${week}`, type: debit, debit, credit: 'bank', amount: euros(amount) });
    await book.commit(bill('rent', 1450), bill('payroll', 4900));
  };
};
