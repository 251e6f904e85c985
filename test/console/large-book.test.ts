import { money, step } from '../support/client';
import { eventually } from '../support/scratch';
import { describeInBrowser, flawsOf, go, region, shows, visit } from './browser';
import { startDemo } from './demo-process';
import { PAGES } from './pages';

const TRANSACTIONS = 100_000;
const TILL_ORDERS = 1000;
const HOUR_MS = 3_600_000;

describeInBrowser('the console on a book of 100,000 transactions', () => {
  let demo: Awaited<ReturnType<typeof startDemo>>;

  async function send(count: number, batch: number, command: (index: number) => object) {
    for (let sent = 0; sent < count; sent += 2 * batch)
      await Promise.all(
        [sent, sent + batch].map((first) =>
          demo.api.post(
            '/commands',
            { commands: Array.from({ length: batch }, (_, index) => command(first + index)) },
            { prefer: 'return=minimal' },
          ),
        ),
      );
  }

  beforeAll(async () => {
    demo = await startDemo();
    const [now, euro] = [Date.now(), money(1, 'EUR')];
    await demo.api.post('/periods/reopen', { reason: 'To add a year of takings' });
    await demo.api.post('/instances', {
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
      async () => (await demo.api.outcome('GET', '/accounts/bank')) === 'accepted',
      'the read models',
    );
  });

  it('opens every page with a few small requests, and pages through nothing', async () => {
    const page = await visit(`${demo.url}/#/elsewhere`);
    const asked: string[] = [];
    const sizes: Promise<number>[] = [];
    page.on('request', (request) => asked.push(request.url()));
    page.on('response', (response) => sizes.push(response.headerValue('content-length').then(Number)));
    for (const address of PAGES) {
      await go(page, address);
      const [urls, bytes] = [
        asked.splice(0),
        (await Promise.all(sizes.splice(0))).reduce((a, b) => a + b, 0),
      ];
      expect({
        address,
        flaws: await flawsOf(page),
        paged: urls.filter((url) => url.includes('cursor=')),
        isModest: urls.length > 0 && urls.length <= 70 && bytes < 500_000,
      }).toEqual({ address, flaws: [], paged: [], isModest: true });
    }
    await go(page, '/income-statement?from=');
    await shows(region(page, 'Revenue'), 'Charging sales 99,');
  });
});
