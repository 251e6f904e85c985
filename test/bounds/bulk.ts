// What the small shop lacks: things so large that requests about them reach the bounds.
import { money, step } from '../support/client';
import { times } from './largest';

export const notes = (kibibytes: number) =>
  Object.fromEntries(times(kibibytes / 4, (index) => [`note${index}`, 'x'.repeat(4096)]));
const entries = (count: number) =>
  times(count, (index) => ({ accountId: 'bulk', type: index % 2 ? 'DEBIT' : 'CREDIT', amount: money(1) }));
const stay = { quantity: 1, from: '2024-01-01', to: '2030-01-01' };
const ORDER = {
  currency: 'PLN',
  customerAccountId: 'buyer§',
  salesAccountId: 'takings§',
  lines: [{ productId: 'beans§', quantity: '0.01', unitPrice: money('2999.99'), taxes: ['vat§'] }],
  discounts: [{ name: 'Spring', percent: '1.37' }],
};

/** One batch each. */
export const BULK = [
  [step('OpenAccount', { id: 'bulk', name: 'Bulk', type: 'ASSET', currency: 'PLN' })],
  // Each entry is shown with its transaction's metadata, so these are more than a page of either.
  ...times(3, () => [step('PostTransaction', { type: 'bulk', entries: entries(40), metadata: notes(224) })]),
  times(500, (index) =>
    step('AddCalculator', { name: `fee${index}`, type: 'SIMPLE_FIXED', amount: money(1) }),
  ),
  [
    step('DefineComponent', { name: 'fees', children: times(500, (index) => `fee${index}`) }),
    step('AddCalculator', { name: 'nights', type: 'OVER_PERIOD', calculator: 'fee0', per: 'NIGHT' }),
  ],
];

/** Good requests besides those of the shop. */
export const BULK_REQUESTS: Record<string, object[]> = {
  // A batch of these is a small commit, and a large answer.
  PostTransaction: [{ type: 'bulk', entries: entries(100), metadata: notes(32) }],
  PlaceOrder: [ORDER],
  PreviewOrder: [ORDER],
  DefineComponent: [{ name: 'wrapped', children: ['fees'] }],
  SimulatePrices: [{ name: 'nights', points: [stay] }],
};
