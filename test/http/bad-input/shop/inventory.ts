import { step } from '../../../support/client';

const day = (date: number) => `2099-01-0${date}T00:00:00Z`;
const condition = {
  all: [
    { field: 'features.size', gte: 1, in: [9, 'x'] },
    { not: { any: [{ field: 'batchId', exists: true }] } },
  ],
};

const euros = (amount: string) => ({ amount, currency: 'EUR' });
const costAccounts = { costOfGoodsAccountId: 'stock-costs§', adjustmentAccountId: 'stock-costs§' };
const bought = { unitCost: euros('7.125'), creditAccountId: 'stock-grower§' };

export const SETUP = [
  step('CreateInventoryEntry', { productId: 'tea§', trackingStrategy: 'QUANTITY', unit: 'kg' }),
  step('CreateInventoryEntry', { productId: 'room§', trackingStrategy: 'TEMPORAL' }),
  step('CreateInventoryEntry', { productId: 'box§', trackingStrategy: 'QUANTITY' }),
  step('CreateResource', { productId: 'tea§', id: 'shelf§', kind: 'POOL' }),
  ...['sack§', 'held§', 'packed§'].map((id) =>
    step('CreateInstance', { id, productId: 'tea§', quantity: 10, features: { size: 9 } }),
  ),
  step('CreateInstance', { id: 'suite§', productId: 'room§' }),
  step('CreateInstance', { id: 'parcel§', productId: 'box§', contents: ['packed§'] }),
  step('LockInventory', { id: 'lock§', productId: 'tea§', owner: 'me', instanceId: 'held§', ttl: 'PT1H' }),
  step('CreateLocation', { id: 'cellar§', name: 'Cellar' }),
  ...Object.entries({ goods: 'ASSET', spare: 'ASSET', costs: 'EXPENSE', grower: 'LIABILITY' }).map(
    ([name, type]) => step('OpenAccount', { id: `stock-${name}§`, name, type, currency: 'EUR' }),
  ),
  step('CreateInventoryEntry', {
    productId: 'wine§',
    trackingStrategy: 'QUANTITY',
    step: 1,
    units: { case: 6 },
  }),
  step('StartCosting', {
    productId: 'wine§',
    method: 'FIFO',
    stockAccountId: 'stock-goods§',
    ...costAccounts,
  }),
  step('CreateInstance', { id: 'crate§', productId: 'wine§', quantity: 12, ...bought }),
  step('LockInventory', { id: 'sale§', productId: 'wine§', owner: 'me', quantity: 8 }),
  step('FulfilLock', { lockId: 'sale§', owner: 'me', quantity: 4 }),
  step('CreateInstance', { id: 'mistake§', productId: 'wine§', ...bought }),
];

export const IDS = {
  productId: 'tea§',
  resourceId: 'shelf§',
  instanceId: 'sack§',
  lockId: 'lock§',
};

export const GOOD_REQUESTS = {
  CreateInventoryEntry: [
    {
      productId: 'new§',
      trackingStrategy: 'SERIAL_NUMBER',
      serialFormat: 'IMEI',
      features: { size: { type: 'NUMBER', values: [1] } },
      name: 'New',
      metadata: { brand: 'x' },
      step: 1,
      units: { box: 12 },
    },
  ],
  CreateInstance: [
    {
      productId: 'tea§',
      quantity: { amount: 500, unit: 'g' },
      resourceId: 'shelf§',
      expiryDate: '2099-01-01',
      features: { size: 9 },
    },
    { productId: 'box§', contents: ['sack§'] },
    {
      productId: 'wine§',
      quantity: { amount: 2, unit: 'case' },
      location: 'cellar§',
      appliesAt: '2024-05-01',
      ...bought,
    },
  ],
  UpdateInstance: [
    { quantity: 4, features: { size: null, colour: 'green' } },
    { instanceId: 'crate§', quantity: 1, displace: true },
    { instanceId: 'crate§', quantity: 20, unitCost: euros('3') },
  ],
  UnpackInstance: [{ instanceId: 'parcel§' }],
  CreateResource: [{ kind: 'POOL', capacity: 5 }],
  MapInstanceToResource: [{ resourceId: 'shelf§' }],
  LockInventory: [
    { productId: 'tea§', owner: 'me', quantity: 2, criteria: condition, ttl: 'PT5M' },
    { productId: 'room§', owner: 'me', slots: [{ from: day(1), to: day(2) }] },
    {
      productId: 'wine§',
      owner: 'me',
      quantity: 50,
      wait: true,
      location: 'cellar§',
      metadata: { order: 7 },
    },
  ],
  ReleaseLock: [{ owner: 'me' }, { owner: 'me', quantity: 1 }],
  FulfilLock: [
    { owner: 'me', quantity: 2 },
    { lockId: 'sale§', owner: 'me', debitAccountId: 'stock-costs§' },
  ],
  ExtendLock: [{ owner: 'me', ttl: 'P1D' }],
  UpdateInventoryEntry: [{ name: 'Tea', metadata: { origin: 'Assam' }, units: { chest: 40 } }],
  CreateLocation: [{ id: 'attic§', name: 'Attic' }],
  MoveInstance: [{ to: 'cellar§' }, { instanceId: 'crate§', to: 'cellar§', quantity: 2, id: 'part§' }],
  ReturnGoods: [{ lockId: 'sale§', owner: 'me', quantity: 1, instanceId: 'crate§', location: 'cellar§' }],
  UndoReceipt: [{ instanceId: 'mistake§' }],
  StartCosting: [{ method: 'SPECIFIC', stockAccountId: 'stock-spare§', ...costAccounts, ...bought }],
  RevalueStock: [{ productId: 'wine§', amount: euros('-5'), accountId: 'stock-costs§' }],
  ListMovements: [{ productId: 'wine§', location: 'cellar§', from: '2024-01-01', to: day(1) }],
  ListLayers: [{ productId: 'wine§' }],
  GetStockReport: [{ to: '2024-06-01' }],
  SearchInstances: [{ productId: 'tea§', criteria: condition }],
  CountInstances: [{ productId: 'tea§', criteria: condition }],
  GetAvailability: [
    { productId: 'room§', from: day(1), to: day(2) },
    { from: day(1), to: day(2), location: 'cellar§', ignoreLockId: 'lock§' },
  ],
  ListBookings: [{ productId: 'room§', from: day(1), to: day(2) }],
};
