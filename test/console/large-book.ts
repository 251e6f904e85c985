import { type Client, money, step } from '../support/client';
import { eventually } from '../support/scratch';

const TRANSACTIONS = 100_000;
const TILL_ORDERS = 1000;
const HOUR_MS = 3_600_000;

/** Adds 100,000 transactions to the demo's book. */
export async function enlarge(api: Client) {
  async function send(count: number, batch: number, command: (index: number) => object) {
    for (let sent = 0; sent < count; sent += 2 * batch)
      await Promise.all(
        [sent, sent + batch].map((first) =>
          api.post(
            '/commands',
            { commands: Array.from({ length: batch }, (_, index) => command(first + index)) },
            { prefer: 'return=minimal' },
          ),
        ),
      );
  }

  const [now, euro] = [Date.now(), money(1, 'EUR')];
  await api.post('/periods/reopen', { reason: 'To add a year of takings' });
  await api.post('/instances', {
    productId: 'network-cable',
    quantity: TILL_ORDERS,
    unitCost: euro,
    creditAccountId: 'suppliers',
  });
  const lines = [{ productId: 'network-cable', unitPrice: euro, taxes: ['VAT'] }];
  // Each posts a sale and its cost.
  await send(TILL_ORDERS, 100, () =>
    step('PlaceOrder', {
      currency: 'EUR',
      customerAccountId: 'bank',
      salesAccountId: 'hardware-sales',
      lines,
      fulfil: true,
    }),
  );
  const transfers = TRANSACTIONS - 2 * TILL_ORDERS;
  await send(transfers, 500, (index) => {
    const occurredAt = new Date(now - Math.floor((transfers - index) / 12) * HOUR_MS);
    return step('Transfer', { from: 'bank', to: 'charging-sales', amount: euro, occurredAt });
  });
  await eventually(
    async () => (await api.outcome('GET', '/accounts/bank')) === 'accepted',
    'the read models',
  );
}
