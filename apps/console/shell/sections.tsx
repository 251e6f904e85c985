// The console's pages, and where each stands in the navigation.
import type { Scope } from '@daybook/client';
import type { ComponentType } from 'react';
import { AccountPage } from '../accounts/account-page';
import { AccountsPage } from '../accounts/accounts-page';
import { HoldsPage } from '../accounts/holds';
import { TransactionPage } from '../accounts/transaction-page';
import { TransactionsPage } from '../accounts/transactions-page';
import { LogPage } from '../log/log-page';
import { InvoicePage } from '../orders/invoice-page';
import { InvoicesPage } from '../orders/invoices';
import { OrderPage } from '../orders/order-page';
import { OrdersPage } from '../orders/orders-page';
import { OverviewPage } from '../overview/overview-page';
import { CalculatorPage } from '../prices/calculator-page';
import { ComponentPage } from '../prices/component-page';
import { PricesPage } from '../prices/prices-page';
import { EntriesPage } from '../reports/entries-page';
import { GroupPage } from '../reports/group-page';
import { BalanceSheetPage, IncomeStatementPage } from '../reports/statement-pages';
import { TaxPage } from '../reports/tax-page';
import { TaxesPage } from '../reports/taxes-page';
import { TrialBalancePage } from '../reports/trial-balance-page';
import { SearchPage } from '../search/search-page';
import { LocationsPage } from '../stock/levels';
import { LocksPage } from '../stock/holds';
import { MovementsPage } from '../stock/movements';
import { ProductPage } from '../stock/product-page';
import { StockPage } from '../stock/stock-page';
import { StockValuePage } from '../stock/value-page';
import type { IconName } from '../ui/icon';

/** The first part of an address, with the pages that it has without an id and with one. */
export interface Section {
  readonly name: string;
  readonly list?: ComponentType;
  readonly item?: ComponentType<{ id: string }>;
  /** Its title among the destination's tabs, if it is one. */
  readonly tab?: string;
}

export interface Destination {
  readonly title: string;
  readonly icon: IconName;
  /** It is offered to a key that has one of these. */
  readonly scopes: readonly Scope[];
  /** The first is where it opens. */
  readonly sections: readonly [Section, ...Section[]];
}

export const DESTINATIONS: readonly Destination[] = [
  {
    title: 'Overview',
    icon: 'trend',
    scopes: ['accounting:read', 'inventory:read'],
    sections: [{ name: '', list: OverviewPage }],
  },
  {
    title: 'Orders',
    icon: 'receipt',
    scopes: ['accounting:read'],
    sections: [
      { name: 'orders', tab: 'Orders', list: OrdersPage, item: OrderPage },
      { name: 'invoices', tab: 'Invoices', list: InvoicesPage, item: InvoicePage },
    ],
  },
  {
    title: 'Stock',
    icon: 'box',
    scopes: ['inventory:read'],
    sections: [
      { name: 'stock', tab: 'Products', list: StockPage, item: ProductPage },
      { name: 'locations', tab: 'Locations', list: LocationsPage },
      { name: 'stock-value', tab: 'Value', list: StockValuePage },
      { name: 'movements', tab: 'Movements', list: MovementsPage },
      { name: 'locks', tab: 'Holds', list: LocksPage },
    ],
  },
  {
    title: 'Prices',
    icon: 'tag',
    scopes: ['pricing:read'],
    sections: [
      { name: 'prices', list: PricesPage },
      { name: 'calculators', item: CalculatorPage },
      { name: 'components', item: ComponentPage },
    ],
  },
  {
    title: 'Accounts',
    icon: 'book',
    scopes: ['accounting:read'],
    sections: [
      { name: 'accounts', tab: 'Accounts', list: AccountsPage, item: AccountPage },
      { name: 'transactions', tab: 'Transactions', list: TransactionsPage, item: TransactionPage },
      { name: 'holds', tab: 'Holds', list: HoldsPage },
    ],
  },
  {
    title: 'Reports',
    icon: 'scales',
    scopes: ['accounting:read'],
    sections: [
      { name: 'income-statement', tab: 'Income', list: IncomeStatementPage },
      { name: 'balance-sheet', tab: 'Balance sheet', list: BalanceSheetPage },
      { name: 'taxes', tab: 'Taxes', list: TaxesPage, item: TaxPage },
      { name: 'trial-balance', tab: 'Trial balance', list: TrialBalancePage },
      { name: 'group', list: GroupPage },
      { name: 'entries', item: EntriesPage },
    ],
  },
  { title: 'Log', icon: 'pulse', scopes: ['audit'], sections: [{ name: 'log', list: LogPage }] },
];

const SEARCH: Section = { name: 'search', list: SearchPage };

export function sectionNamed(name: string): Section | undefined {
  return [SEARCH, ...DESTINATIONS.flatMap(({ sections }) => sections)].find(
    (section) => section.name === name,
  );
}

export function destinationOf(section: string): Destination | undefined {
  return DESTINATIONS.find(({ sections }) => sections.some(({ name }) => name === section));
}

export function destinationsFor(granted: readonly Scope[]): Destination[] {
  return DESTINATIONS.filter(({ scopes }) => scopes.some((scope) => granted.includes(scope)));
}
