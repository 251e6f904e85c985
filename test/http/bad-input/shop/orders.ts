import { money, step } from '../../../support/client';

const ORDER = {
  currency: 'PLN',
  customerAccountId: 'buyer§',
  salesAccountId: 'takings§',
  lines: [
    { productId: 'beans§', quantity: 4, unitPrice: money('2.5'), taxes: ['vat§'] },
    { id: 'post', description: 'Postage', component: 'net§', parameters: { pieces: 1 } },
  ],
  discounts: [
    { name: 'Coupon', amount: money(1), lines: ['1'] },
    { name: 'Spring', percent: 10 },
  ],
  metadata: { channel: 'web' },
};
const TILL = {
  ...ORDER,
  pricesIncludeTax: true,
  taxRounding: 'LINE',
  fulfil: true,
  cashRounding: { step: '0.05', accountId: 'takings§' },
};
const PARTS = { lines: [{ id: '1', quantity: 1 }] };

export const SETUP = [
  ...['buyer§', 'takings§'].map((id) =>
    step('OpenAccount', { id, name: id, type: 'ASSET', currency: 'PLN' }),
  ),
  step('CreateInventoryEntry', { productId: 'beans§', trackingStrategy: 'QUANTITY', unit: 'kg' }),
  step('CreateInstance', { productId: 'beans§', quantity: 20 }),
  step('DefineTax', { name: 'vat§', rate: 23, accountId: 'takings§' }),
  step('PlaceOrder', { ...ORDER, id: 'order§' }),
  step('FulfilOrder', { orderId: 'order§', ...PARTS }),
];

export const IDS = { orderId: 'order§', number: '1' };

export const GOOD_REQUESTS = {
  DefineTax: [{ name: 'vat§', rate: '8.5', accountId: 'takings§', validity: { from: '2020-01-01' } }],
  PlaceOrder: [{ ...ORDER, ttl: 'PT1H', wait: true }, TILL],
  PreviewOrder: [TILL],
  FulfilOrder: [{}, PARTS],
  CancelOrder: [{}, PARTS],
  ReturnOrder: [{ restock: false }, PARTS],
  GetTax: [{ name: 'vat§' }],
  ListTaxVersions: [{ name: 'vat§' }],
  GetTaxReport: [{ currency: 'PLN', from: '2024-01-01T10:00', to: '2025-01-01T10:00' }],
};
