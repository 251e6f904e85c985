// What the laptop dealer keeps, where, at what price, and for whom.
import type { BatchCommand } from '@daybook/contract';
import { command, type DemoBook, euros } from './demo-book';
import { unitPrice } from './office';

export const LAPTOPS = [
  { productId: 'laptop-14', name: 'Laptop 14"', trackingStrategy: 'SERIAL_NUMBER', cost: 740 },
  { productId: 'laptop-16', name: 'Laptop 16"', trackingStrategy: 'SERIAL_AND_BATCH', cost: 810 },
] as const;
export type Laptop = (typeof LAPTOPS)[number];

export const CUSTOMERS = [
  { id: 'design-studio', name: 'Design studio' },
  { id: 'law-office', name: 'Law office' },
  { id: 'town-library', name: 'Town library' },
  { id: 'language-school', name: 'Language school' },
  { id: 'dental-clinic', name: 'Dental clinic' },
];

/** Of each delivery, this many go on to the shop. */
const FOR_THE_SHOP = 3;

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
  command('DefineComponent', { name: 'laptops', calculator: 'laptop-tiers' }),
];

function costed(
  method: string,
  product: { productId: string; name: string; trackingStrategy: string; unit?: string },
): BatchCommand[] {
  const accounts = {
    stockAccountId: 'goods',
    costOfGoodsAccountId: 'cost-of-goods',
    adjustmentAccountId: 'stock-losses',
  };
  return [
    command('CreateInventoryEntry', product),
    command('StartCosting', { productId: product.productId, method, ...accounts }),
  ];
}

function receipt(unitCost: string | number, goods: object): BatchCommand {
  return command('CreateInstance', {
    location: 'warehouse',
    unitCost: euros(unitCost),
    creditAccountId: 'suppliers',
    ...goods,
  });
}

export function catalogue(): BatchCommand[] {
  return [
    ...CUSTOMERS.map((customer, index) =>
      command('OpenAccount', {
        ...customer,
        type: 'ASSET',
        currency: 'EUR',
        group: 'Trade receivables',
        openItems: true,
        metadata: { address: `${7 * index + 3} Market Street\n10115 Example Town` },
      }),
    ),
    command('CreateLocation', { id: 'warehouse', name: 'Warehouse' }),
    command('CreateLocation', { id: 'shop', name: 'Shop' }),
    ...LAPTOPS.flatMap(({ productId, name, trackingStrategy }) =>
      costed('SPECIFIC', { productId, name, trackingStrategy }),
    ),
    ...costed('FIFO', { productId: 'battery-pack', name: 'Battery pack', trackingStrategy: 'BATCH' }),
    ...costed('FIFO', { productId: 'dock', name: 'Docking station', trackingStrategy: 'QUANTITY' }),
    ...costed('AVERAGE', {
      productId: 'network-cable',
      name: 'Network cable',
      trackingStrategy: 'QUANTITY',
      unit: 'm',
    }),
    ...PRICES,
  ];
}

export function accessories(book: DemoBook): BatchCommand[] {
  const batteries = (batchId: string, quantity: number, expiresOn: number): BatchCommand =>
    receipt('41.50', {
      id: batchId,
      productId: 'battery-pack',
      batchId,
      quantity,
      expiryDate: book.date(expiresOn),
    });
  return [
    batteries('BP-0519', 120, 18),
    batteries('BP-0623', 80, 400),
    receipt(112, { id: 'docks-1', productId: 'dock', quantity: 6 }),
    receipt('0.62', { id: 'drum-1', productId: 'network-cable', quantity: '305' }),
    receipt('0.68', { id: 'drum-2', productId: 'network-cable', quantity: '182.5', location: 'shop' }),
    command('LockInventory', {
      productId: 'network-cable',
      owner: 'office-fit-out',
      reason: 'ALLOCATION',
      quantity: '120.5',
    }),
  ];
}

export function delivery(
  book: DemoBook,
  { productId, trackingStrategy }: Laptop,
  { number, size, unitCost }: Record<'number' | 'size' | 'unitCost', number>,
): BatchCommand[] {
  const serials = Array.from(
    { length: size },
    (_, index) => `L${productId.slice(-2)}-${String(number * 100 + index + 1).padStart(5, '0')}`,
  );
  const batchId = trackingStrategy === 'SERIAL_AND_BATCH' ? `lot-${number}` : undefined;
  return [
    ...serials.map((id) => {
      const features = { colour: book.pick(['Silver', 'Graphite']), memory: book.pick(['16 GB', '32 GB']) };
      return receipt(unitCost, { id, productId, serialNumber: id, batchId, features });
    }),
    ...serials.slice(-FOR_THE_SHOP).map((instanceId) => command('MoveInstance', { instanceId, to: 'shop' })),
  ];
}
