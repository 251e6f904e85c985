import { setTimeout as sleep } from 'node:timers/promises';
import { startProxy } from '../../bench/tcp-proxy';
import { openAccounts } from '../support/accounts';
import { type Answer, type Client, money } from '../support/client';
import { describeWithPostgres, newPostgresBook, startReplicatedCluster } from '../support/postgres';
import { daybook, startServer } from '../support/process';
import { afterFile, eventually } from '../support/scratch';
import { persistently, PRICE } from './shop';

const BUYERS = 12;
/** Each fault strikes amid a wave of this many orders, with fewer lamps than that in stock. */
const ORDERS_A_WAVE = 48;
const LAMPS_A_WAVE = 36;
/** How long a buyer waits for one server before asking the next, while the first request lives on. */
const PATIENCE_MS = 1500;
const ROUNDS = Number(process.env.CHAOS_ROUNDS ?? 1);

/** The order has no id, so only the key keeps a repeat from being a second sale. */
function sell(api: Client, key: string) {
  const lines = [{ productId: 'lamp', unitPrice: money(PRICE) }];
  const order = {
    currency: 'PLN',
    customerAccountId: 'customers',
    salesAccountId: 'sales',
    lines,
    fulfil: true,
  };
  return api.call('POST', '/orders', order, { 'idempotency-key': key });
}

describeWithPostgres('three servers on PostgreSQL', () => {
  test(
    'lose, double and oversell nothing through kills, pauses, cuts, a crash and a failover',
    async () => {
      const { primary, standby } = await startReplicatedCluster();
      for (const cluster of [primary, standby]) await cluster.set('synchronous_commit', 'off');
      const proxy = await startProxy(primary.url, 1);
      afterFile(() => proxy.close());
      const { env } = newPostgresBook(proxy.url);
      const servers = await Promise.all([0, 1, 2].map(() => startServer({ env })));
      await openAccounts(servers[0].api, { customers: {}, sales: { type: 'REVENUE' } });
      await servers[1].api.post('/inventory', { productId: 'lamp', trackingStrategy: 'QUANTITY' });

      /** Every success that any server gave, even to a buyer who had stopped waiting. */
      const acknowledged: [order: string, answer: Answer][] = [];
      const sent: Promise<unknown>[] = [];
      const refusals: string[] = [];
      let [turn, orders, lamps] = [0, 0, 0];
      const anyServer = () => servers[turn++ % servers.length].api;

      async function buy(order: string) {
        const { status, body } = await persistently(() => {
          const request = sell(anyServer(), order).then((answer) => {
            if (answer.status < 300) acknowledged.push([order, answer]);
            return answer;
          });
          sent.push(request.catch(() => undefined));
          return Promise.race([
            request,
            sleep(PATIENCE_MS).then(() => Promise.reject(new Error('too slow'))),
          ]);
        });
        if (status >= 300) refusals.push(body.code);
      }

      async function wave(fault: () => Promise<unknown>) {
        const delivery = [
          { productId: 'lamp', quantity: LAMPS_A_WAVE },
          { 'idempotency-key': `from-${lamps}` },
        ] as const;
        expect((await persistently(() => anyServer().call('POST', '/instances', ...delivery))).status).toBe(
          201,
        );
        lamps += LAMPS_A_WAVE;
        const [strikeAt, end] = [orders + 2 * BUYERS, orders + ORDERS_A_WAVE];
        let struck: Promise<unknown> | undefined;
        const buyer = async () => {
          while (orders < end) {
            if (orders === strikeAt) struck = fault();
            await buy(`order-${orders++}`);
          }
        };
        await Promise.all(Array.from({ length: BUYERS }, buyer));
        await struck;
      }

      async function kill(at: number) {
        await servers[at].stop('SIGKILL');
        servers[at] = await startServer({ env });
      }
      async function pause(at: number) {
        const before = orders;
        servers[at].child.kill('SIGSTOP');
        await eventually(() => orders >= before + BUYERS, 'sales beside a paused server');
        await sleep(PATIENCE_MS);
        servers[at].child.kill('SIGCONT');
      }
      async function cutConnections() {
        for (let cuts = 0; cuts < 8; cuts++) await sleep(cuts * 15, proxy.cut());
      }
      async function crash() {
        await primary.crash();
        await primary.start();
      }
      /** The standby goes first, so that the primary dies with commits that no one else has. */
      async function failOver() {
        await standby.crash();
        await sleep(300);
        await crash();
        await sleep(1000);
        await primary.crash();
        await standby.start();
        await standby.promote();
        proxy.cut(standby.url);
      }

      for (let round = 0; round < ROUNDS; round++)
        for (const fault of [() => kill(round % 3), () => pause((round + 1) % 3), cutConnections, crash])
          await wave(fault);
      await wave(failOver);
      await Promise.all(sent);

      const sold = new Map(acknowledged);
      expect(new Set(refusals)).toEqual(new Set(['INSUFFICIENT_QUANTITY']));
      expect(sold.size).toBe(lamps);
      for (const [order, { body }] of acknowledged) expect(body).toEqual(sold.get(order)?.body);
      for (const [order, { body }] of sold)
        expect((await persistently(() => sell(anyServer(), order))).body).toEqual(body);

      const invoiced = [...sold.values()]
        .map(({ body }) => [body.invoices[0], body.id])
        .sort(([a], [b]) => a - b);
      expect(invoiced.map(([number]) => number)).toEqual(Array.from({ length: lamps }, (_, at) => at + 1));
      for (const { api } of servers) {
        const read = async (path: string) => (await persistently(() => api.call('GET', path))).body;
        expect((await read('/inventory/lamp')).available.amount).toBe('0');
        expect(Number((await read('/accounts/sales')).balance.amount)).toBe(lamps * PRICE);
        await read('/invoices?limit=1');
        const invoices = await api.all('/invoices?limit=1000');
        expect(invoices.map(({ number, orderId }) => [number, orderId])).toEqual(invoiced);
      }
      expect(await daybook(['verify'], env)).toMatchObject({
        code: 0,
        stderr: expect.not.stringContaining('daybook:'),
      });
    },
    300_000 * ROUNDS,
  );
});
