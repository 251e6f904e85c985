import type { TransactionView } from '@daybook/accounting';
import type { BatchCommand } from '@daybook/contract';
import { type MoneyJson, present } from '@daybook/kernel';
import { type Business, command, type DemoBook, euros } from './demo-book';
import { post, sell, unitPrice } from './office';

const LAPTOPS = [
  { productId: 'laptop-14', trackingStrategy: 'SERIAL_NUMBER', cost: 790 },
  { productId: 'laptop-16', trackingStrategy: 'SERIAL_AND_BATCH', cost: 960 },
] as const;
const CUSTOMERS = ['Design studio', 'Law office', 'Town library', 'Language school', 'Dental clinic'];
const DELIVERY_SIZE = 24;
const REORDER_LEVEL = 14;
/** An order holds its goods for this long, and then they are shipped. */
const DAYS_TO_SHIP = 3;

type Laptop = (typeof LAPTOPS)[number];

const PRICES = [
  unitPrice('laptop-list', '1149'),
  unitPrice('laptop-from-3', '1089'),
  unitPrice('laptop-from-10', '999'),
  command('AddCalculator', {
    name: 'laptop-tiers',
    type: 'COMPOSITE',
    interpretation: 'UNIT',
    rangeSelector: 'quantity',
    ranges: [
      { from: '0', to: '3', calculator: 'laptop-list' },
      { from: '3', to: '10', calculator: 'laptop-from-3' },
      { from: '10', calculator: 'laptop-from-10' },
    ],
  }),
  command('AddCalculator', {
    name: 'delivery',
    type: 'STEP_FUNCTION',
    basePrice: euros('9.90'),
    stepSize: '5',
    stepIncrement: '6',
  }),
  command('DefineComponent', { name: 'laptops', calculator: 'laptop-tiers' }),
  command('DefineComponent', {
    name: 'laptop-order',
    children: ['laptops', 'delivery', 'vat'],
    dependencies: { vat: { baseAmount: { sumOf: ['laptops', 'delivery'] } } },
  }),
];

const hold = (productId: string, owner: string, reason: string, quantity: string): BatchCommand =>
  command('LockInventory', { productId, owner, reason, quantity });

function accessories(book: DemoBook): BatchCommand[] {
  const battery = (batchId: string, quantity: number, expiresOn: number): BatchCommand =>
    command('CreateInstance', {
      id: batchId,
      productId: 'battery-pack',
      batchId,
      quantity,
      expiryDate: book.date(expiresOn),
    });

  return [
    command('CreateInventoryEntry', { productId: 'battery-pack', trackingStrategy: 'BATCH' }),
    battery('BP-0412', 12, -10),
    battery('BP-0519', 60, 200),
    battery('BP-0623', 80, 400),
    command('CreateInventoryEntry', { productId: 'network-cable', trackingStrategy: 'QUANTITY', unit: 'm' }),
    command('CreateInstance', { id: 'drum-1', productId: 'network-cable', quantity: '305' }),
    command('CreateInstance', { id: 'drum-2', productId: 'network-cable', quantity: '182.5' }),
    hold('network-cable', 'office-fit-out', 'ALLOCATION', '120.5'),
  ];
}

/** Sells laptops on invoice: an order holds them and is posted in one commit, and is shipped and paid later. */
export const warehouse: Business = async (book) => {
  const free = new Map<Laptop, number>();
  const planned = new Map<number, BatchCommand[]>();
  const plan = (day: number, ...commands: BatchCommand[]): unknown =>
    planned.set(day, [...(planned.get(day) ?? []), ...commands]);
  let [orders, deliveries] = [1000, 0];

  async function restock(laptop: Laptop): Promise<void> {
    const { productId, trackingStrategy, cost } = laptop;
    const number = ++deliveries;
    const instances = Array.from({ length: DELIVERY_SIZE }, (_, index) => {
      const serialNumber = `L${productId.slice(-2)}-${String(number * 100 + index + 1).padStart(5, '0')}`;
      const batchId = trackingStrategy === 'SERIAL_AND_BATCH' ? `lot-${number}` : undefined;
      const features = { colour: book.pick(['Silver', 'Graphite']), memory: book.pick(['16 GB', '32 GB']) };
      return command('CreateInstance', { id: serialNumber, productId, serialNumber, batchId, features });
    });
    const purchase = { id: `purchase-${number}`, type: 'purchase', amount: euros(cost * DELIVERY_SIZE) };
    await book.commit(
      ...instances,
      post({ ...purchase, debit: 'goods', credit: 'bank', metadata: { product: productId } }),
    );
    free.set(laptop, (free.get(laptop) ?? 0) + DELIVERY_SIZE);
  }

  async function takeOrder(day: number): Promise<void> {
    const [laptop, quantity, number] = [book.pick(LAPTOPS), book.pick([1, 1, 2, 2, 3, 4, 6]), ++orders];
    const [owner, metadata] = [`order-${number}`, { customer: book.pick(CUSTOMERS) }];
    const results = await book.commit(
      command('LockInventory', { id: owner, productId: laptop.productId, owner, quantity, ttl: 'P14D' }),
      ...sell({
        id: `invoice-${number}`,
        component: 'laptop-order',
        parameters: { quantity },
        debitAccountId: 'receivables',
        creditAccountId: 'hardware-sales',
        componentAccounts: { vat: 'vat' },
      }),
    );
    free.set(laptop, (free.get(laptop) ?? 0) - quantity);
    const cost = euros(laptop.cost * quantity);
    plan(
      day + DAYS_TO_SHIP,
      command('FulfilLock', { lockId: owner, owner }),
      post({
        id: `shipment-${number}`,
        type: 'shipment',
        debit: 'cost-of-goods',
        credit: 'goods',
        amount: cost,
        metadata,
      }),
    );
    const owed = debtOf(results.at(-1) as TransactionView);
    plan(
      day + book.between(4, 14),
      post({
        id: `payment-${number}`,
        type: 'payment',
        debit: 'bank',
        credit: 'receivables',
        metadata,
        ...owed,
      }),
    );
  }

  await book.commit(
    ...LAPTOPS.map(({ productId, trackingStrategy }) =>
      command('CreateInventoryEntry', { productId, trackingStrategy }),
    ),
    ...accessories(book),
    ...PRICES,
  );
  plan(-5, hold('battery-pack', 'goods-inward', 'DAMAGE', '6'));
  return async (day) => {
    for (const laptop of LAPTOPS) if ((free.get(laptop) ?? 0) < REORDER_LEVEL) await restock(laptop);
    for (let left = day >= -DAYS_TO_SHIP ? 2 : book.between(0, 2); left > 0; left--) await takeOrder(day);
    const due = planned.get(day);
    if (due) await book.commit(...due);
  };
};

function debtOf(invoice: TransactionView): { amount: MoneyJson; appliedTo: string } {
  const debit = invoice.entries.find(({ accountId }) => accountId === 'receivables');
  const { id, remaining } = present(debit, "the invoice's debit");
  return { amount: remaining, appliedTo: id };
}
