import { randomInt } from 'node:crypto';
import { openAccount, pln, type Step, times, transfer } from './api';
import type { Load } from './wrk';

export const ACCOUNTS = 50;
const PRODUCTS = 50;
const DISTINCT_REQUESTS = 1000;

export interface Workload extends Load {
  readonly setUp: readonly Step[];
}

export function transferAmong(accounts: number): Step {
  const from = randomInt(accounts);
  return transfer(`account-${from}`, `account-${(from + randomInt(1, accounts)) % accounts}`);
}

const anyProduct = (): string => `product-${randomInt(PRODUCTS)}`;

const accounts = times(ACCOUNTS, (index) => openAccount(`account-${index}`));

const plainStock = times(PRODUCTS, (index): Step[] => [
  { command: 'CreateInventoryEntry', body: { productId: `product-${index}`, trackingStrategy: 'QUANTITY' } },
  { command: 'CreateInstance', body: { productId: `product-${index}`, quantity: 1e9 } },
]).flat();

export const COSTING_ACCOUNTS = [
  openAccount('stock'),
  openAccount('sold', 'EXPENSE'),
  openAccount('supplier', 'LIABILITY'),
];
/** What a receipt of a costed product needs. */
export const BOUGHT = { unitCost: pln('2.345'), creditAccountId: 'supplier' };

export const costedProduct = (productId: string): Step[] => [
  { command: 'CreateInventoryEntry', body: { productId, trackingStrategy: 'QUANTITY' } },
  {
    command: 'StartCosting',
    body: {
      productId,
      method: 'FIFO',
      stockAccountId: 'stock',
      costOfGoodsAccountId: 'sold',
      adjustmentAccountId: 'sold',
    },
  },
];

const shop: Step[] = [
  ...COSTING_ACCOUNTS,
  ...[openAccount('till'), openAccount('sales', 'REVENUE'), openAccount('vat', 'LIABILITY')],
  { command: 'DefineTax', body: { name: 'VAT', rate: 23, accountId: 'vat' } },
  ...times(PRODUCTS, (index): Step[] => [
    ...costedProduct(`product-${index}`),
    { command: 'CreateInstance', body: { productId: `product-${index}`, quantity: 1e9, ...BOUGHT } },
  ]).flat(),
];

const tillOrder = (): object => ({
  currency: 'PLN',
  customerAccountId: 'till',
  salesAccountId: 'sales',
  pricesIncludeTax: true,
  fulfil: true,
  lines: times(3, (index) => ({
    productId: anyProduct(),
    quantity: index + 1,
    unitPrice: pln('12.34'),
    taxes: ['VAT'],
  })),
});

const tiers: Step[] = [
  {
    command: 'AddCalculator',
    body: { name: 'few', type: 'SIMPLE_FIXED', interpretation: 'UNIT', amount: pln(10) },
  },
  {
    command: 'AddCalculator',
    body: { name: 'many', type: 'SIMPLE_FIXED', interpretation: 'UNIT', amount: pln(8) },
  },
  {
    command: 'AddCalculator',
    body: {
      name: 'tiers',
      type: 'COMPOSITE',
      rangeSelector: 'quantity',
      ranges: [
        { from: 0, to: 10, calculator: 'few' },
        { from: 10, calculator: 'many' },
      ],
    },
  },
  { command: 'DefineComponent', body: { name: 'goods', calculator: 'tiers' } },
];

const transfers = (among: number): Workload => ({
  setUp: accounts,
  connections: 64,
  requests: times(DISTINCT_REQUESTS, () => ['/v1/transfers', transferAmong(among).body]),
});

export const WORKLOADS = {
  transfers: transfers(ACCOUNTS),
  hotPair: transfers(2),
  batches: {
    setUp: accounts,
    connections: 4,
    operations: 500,
    prefer: 'return=minimal',
    requests: times(20, () => ['/v1/commands', { commands: times(500, () => transferAmong(ACCOUNTS)) }]),
  },
  locks: {
    setUp: plainStock,
    connections: 64,
    requests: times(DISTINCT_REQUESTS, () => [
      '/v1/locks',
      { productId: anyProduct(), owner: 'order', quantity: 1 },
    ]),
  },
  prices: {
    setUp: tiers,
    connections: 64,
    requests: times(20, (index) => [
      '/v1/components/goods/calculate',
      { parameters: { quantity: index + 1 } },
    ]),
  },
  orders: {
    setUp: shop,
    connections: 64,
    requests: times(DISTINCT_REQUESTS, () => ['/v1/orders', tillOrder()]),
  },
} satisfies Record<string, Workload>;
