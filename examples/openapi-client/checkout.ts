import createClient from 'openapi-fetch';
import type { components, paths } from './daybook-api.js';

type Requests = components['schemas'];

const key = process.env.DAYBOOK_API_KEY;
const daybook = createClient<paths>({
  baseUrl: process.env.DAYBOOK_URL ?? 'http://127.0.0.1:3000',
  headers: key ? { authorization: `Bearer ${key}` } : {},
});

/** Every write has a key, so running this program again changes nothing. */
const once = (idempotencyKey: string): { header: { 'Idempotency-Key': string } } => ({
  header: { 'Idempotency-Key': `example-${idempotencyKey}` },
});

function valueOf<Value>({ data, error }: { data?: Value; error?: Requests['Problem'] }): Value {
  if (data === undefined) throw new Error(`${error?.code ?? 'No answer'}: ${error?.detail ?? ''}`);
  return data;
}

valueOf(
  await daybook.POST('/v1/inventory', {
    params: once('product'),
    body: { productId: 'lamp', trackingStrategy: 'QUANTITY' },
  }),
);
valueOf(
  await daybook.POST('/v1/instances', { params: once('delivery'), body: { productId: 'lamp', quantity: 5 } }),
);
valueOf(
  await daybook.POST('/v1/calculators', {
    params: once('calculator'),
    body: {
      name: 'per-lamp',
      type: 'SIMPLE_FIXED',
      interpretation: 'UNIT',
      amount: { amount: '40', currency: 'EUR' },
    },
  }),
);
valueOf(
  await daybook.POST('/v1/components', {
    params: once('component'),
    body: { name: 'lamps', calculator: 'per-lamp' },
  }),
);
valueOf(
  await daybook.POST('/v1/accounts/bulk', {
    params: once('accounts'),
    body: {
      accounts: [
        { id: 'lamp-buyer', name: 'Buyer', type: 'ASSET', currency: 'EUR' },
        { id: 'lamp-sales', name: 'Sales', type: 'REVENUE', currency: 'EUR' },
      ],
    },
  }),
);

const lock: Requests['LockInventoryRequest'] = { productId: 'lamp', owner: 'order-1', quantity: 2 };
const quote: Requests['CreateQuoteRequest'] = {
  id: 'lamp-quote',
  component: 'lamps',
  parameters: { quantity: 2 },
};
const posting: Requests['PostQuoteRequest'] = { debitAccountId: 'lamp-buyer', creditAccountId: 'lamp-sales' };
const commands: Requests['BatchCommand'][] = [
  { command: 'LockInventory', body: lock },
  { command: 'CreateQuote', body: quote },
  { command: 'PostQuote', body: { quoteId: 'lamp-quote', ...posting } },
];
valueOf(await daybook.POST('/v1/commands', { params: once('checkout'), body: { commands } }));

const stock = valueOf(
  await daybook.GET('/v1/inventory/{productId}', { params: { path: { productId: 'lamp' } } }),
);
const sales = valueOf(
  await daybook.GET('/v1/accounts/{accountId}', { params: { path: { accountId: 'lamp-sales' } } }),
);
console.log(`${stock.held.amount} lamps held, ${sales.balance.amount} ${sales.balance.currency} of sales`);
