import { createClient, type InputOf } from 'daybook/client';

const daybook = createClient({
  url: process.env.DAYBOOK_URL ?? 'http://127.0.0.1:3000',
  apiKey: process.env.DAYBOOK_API_KEY,
});

// Every write has a key, so running this program again changes nothing.
const stocked = await daybook.batch(
  {
    commands: [
      { command: 'OpenAccount', body: { id: 'tea-buyers', name: 'Buyers', type: 'ASSET', currency: 'EUR' } },
      { command: 'OpenAccount', body: { id: 'tea-sales', name: 'Sales', type: 'REVENUE', currency: 'EUR' } },
      { command: 'CreateInventoryEntry', body: { productId: 'teapot', trackingStrategy: 'QUANTITY' } },
      { command: 'CreateInstance', body: { productId: 'teapot', quantity: 5 } },
    ],
  },
  { idempotencyKey: 'tea-shop' },
);
stocked.orThrow();

const teapots = (quantity: number): InputOf<'PlaceOrder'> => ({
  currency: 'EUR',
  customerAccountId: 'tea-buyers',
  salesAccountId: 'tea-sales',
  lines: [{ productId: 'teapot', quantity, unitPrice: { amount: '29.90', currency: 'EUR' } }],
});

for (const [cart, quantity] of Object.entries({ 'tea-cart-1': 2, 'tea-cart-2': 4 })) {
  const order = await daybook.placeOrder(teapots(quantity), { idempotencyKey: cart });
  if (!order.ok) {
    console.log(`${cart}: ${order.error.code}`);
    continue;
  }
  const shipped = await daybook.fulfilOrder(
    { orderId: order.value.id },
    { idempotencyKey: `${cart}-shipped` },
  );
  const { total } = shipped.orThrow();
  console.log(`${cart}: invoiced ${total.amount} ${total.currency}`);
}
