import { balances, openAccounts } from '../support/accounts';
import { money } from '../support/client';
import { daybook, startServer } from '../support/process';
import { eventually } from '../support/scratch';

const CLIENTS = 16;
const KILLS = 4;
const ANSWERS_BETWEEN_KILLS = 120;

/** The server makes the id, so a command that is applied twice shows as a second order and invoice. */
const sale = (order: string) => ({
  currency: 'PLN',
  customerAccountId: 'customer',
  salesAccountId: 'shop',
  lines: [{ productId: 'mug', unitPrice: money(3) }],
  fulfil: true,
  metadata: { order },
});

async function stock(api, quantity: number) {
  await openAccounts(api, { customer: {}, shop: {} });
  await api.post('/inventory', { productId: 'mug', trackingStrategy: 'QUANTITY' });
  await api.post('/instances', { productId: 'mug', quantity });
}

test('SIGKILL under load loses no acknowledged order, applies no retry twice, and skips no invoice number', async () => {
  let server = await startServer();
  await stock(server.api, 1_000_000);
  const acknowledged = new Map<string, string>();
  const unanswered: string[] = [];
  let [orders, retried] = [0, 0];

  const send = async (order: string) => {
    const answer = await server.api
      .call('POST', '/orders', sale(order), { 'idempotency-key': order })
      .catch(() => undefined);
    if (answer) expect(answer.status).toBe(201);
    if (answer) acknowledged.set(order, `${answer.body.invoices} ${answer.body.id}`);
    else unanswered.push(order);
    return answer !== undefined;
  };
  const client = async () => {
    while (orders < 100_000 && (await send(`order-${++orders}`)));
  };

  for (let kill = 1; kill <= KILLS; kill++) {
    const target = acknowledged.size + ANSWERS_BETWEEN_KILLS;
    const clients = Array.from({ length: CLIENTS }, client);
    await eventually(() => acknowledged.size >= target);
    await server.stop('SIGKILL');
    await Promise.all(clients);

    server = await startServer({ data: server.data });
    const survivors = new Set(
      (await server.api.all('/invoices?limit=1000')).map(({ number, orderId }) => `${number} ${orderId}`),
    );
    expect([...acknowledged.values()].filter((id) => !survivors.has(id))).toEqual([]);
    retried += unanswered.length;
    await Promise.all(unanswered.splice(0).map(send));
  }

  const transactions = await server.api.all('/transactions?limit=1000');
  expect(retried).toBe(KILLS * CLIENTS);
  expect(transactions).toHaveLength(orders);
  expect(
    new Map(transactions.map(({ metadata }) => [metadata.order, `${metadata.invoice} ${metadata.orderId}`])),
  ).toEqual(acknowledged);
  expect(transactions.map(({ metadata }) => metadata.invoice)).toEqual(transactions.map((_, at) => at + 1));
  expect((await server.api.get('/inventory/mug')).onHand.amount).toBe(String(1_000_000 - orders));
  expect(await balances(server.api, 'shop')).toEqual([`${orders * 3}.00`]);
  expect(await daybook(['verify', '--data', server.data])).toMatchObject({ code: 0 });
});

test('two processes on one data folder sell no more than there is, and both get their turn', async () => {
  const first = await startServer();
  const servers = [first, await startServer({ data: first.data })];
  await stock(first.api, 300);
  const sold = [0, 0];
  let orders = 0;
  const client = async (side: number) => {
    for (;;) {
      const outcome = await servers[side].api.outcome('POST', '/orders', sale(`order-${++orders}`));
      if (outcome !== 'accepted') return outcome;
      if (++sold[side] > 300) return 'oversold';
    }
  };
  const endings = await Promise.all(Array.from({ length: CLIENTS }, (_, n) => client(n % 2)));
  expect(new Set(endings)).toEqual(new Set(['INSUFFICIENT_QUANTITY']));
  expect([sold[0] + sold[1], Math.min(...sold) > 0]).toEqual([300, true]);
  for (const { api } of servers) {
    expect([(await api.get('/inventory/mug')).available.amount, await balances(api, 'shop')]).toEqual([
      '0',
      ['900.00'],
    ]);
  }
});
