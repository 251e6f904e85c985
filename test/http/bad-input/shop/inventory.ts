import { step } from '../../../support/client';

const day = (date: number) => `2099-01-0${date}T00:00:00Z`;
const condition = {
  all: [
    { field: 'features.size', gte: 1, in: [9, 'x'] },
    { not: { any: [{ field: 'batchId', exists: true }] } },
  ],
};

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
  ],
  UpdateInstance: [{ quantity: 4, features: { size: null, colour: 'green' } }],
  UnpackInstance: [{ instanceId: 'parcel§' }],
  CreateResource: [{ kind: 'POOL', capacity: 5 }],
  MapInstanceToResource: [{ resourceId: 'shelf§' }],
  LockInventory: [
    { productId: 'tea§', owner: 'me', quantity: 2, criteria: condition, ttl: 'PT5M' },
    { productId: 'room§', owner: 'me', slots: [{ from: day(1), to: day(2) }] },
  ],
  ReleaseLock: [{ owner: 'me' }],
  FulfilLock: [{ owner: 'me', quantity: 2 }],
  ExtendLock: [{ owner: 'me', ttl: 'P1D' }],
  SearchInstances: [{ productId: 'tea§', criteria: condition }],
  CountInstances: [{ productId: 'tea§', criteria: condition }],
  GetAvailability: [{ productId: 'room§', from: day(1), to: day(2) }],
  ListBookings: [{ productId: 'room§', from: day(1), to: day(2) }],
};
