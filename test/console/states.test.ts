import { money, step } from '../support/client';
import { type Server, startServer } from '../support/process';
import { describeInBrowser, go, region, search, shows, visit } from './browser';

let server: Server;

describeInBrowser('the console on an empty book', () => {
  beforeAll(async () => {
    server = await startServer();
  });

  const EXPLAINED = [
    ['orders', 'No orders yet'],
    ['', 'No accounts yet'],
    ['income-statement', 'No accounts yet'],
    ['invoices/1', 'Not found'],
    ['search?q=a:b', 'Nothing was found'],
    ['stock', 'No products yet Add one with POST /v1/inventory'],
    ['prices', 'No calculators yet'],
    ['accounts', 'No accounts yet'],
    ['trial-balance', 'No accounts yet'],
    ['log', 'Nothing has happened yet'],
    ['log?stream=account-x', 'No events match'],
    ['accounts/100%', 'Not found'],
    ['elsewhere', 'Nothing is at this address'],
  ];

  it('explains each page', async () => {
    const page = await visit(server.url);
    for (const [address, text] of EXPLAINED) {
      await go(page, `/${address}`);
      await shows(page.getByRole('main'), text);
    }
  });

  it('keeps its navigation when a page cannot be drawn', async () => {
    const page = await visit(`${server.url}/#/stock`);
    await page.route('**/v1/accounts*', (route) => route.fulfill({ json: { items: [{}], next: null } }));
    await page.getByRole('link', { name: 'Accounts' }).click();
    await shows(page.getByRole('alert'), 'This could not be loaded');
    await page.getByRole('link', { name: 'Prices' }).click();
    await shows(page.getByRole('main'), 'No components yet');
  });

  it('says when the server does not answer, and tries again on request', async () => {
    const page = await visit(`${server.url}/#/stock`);
    await shows(page.getByRole('main'), 'No products yet');
    await page.route('**/v1/**', (route) => route.abort());
    await page.getByRole('link', { name: 'Accounts' }).click();
    await shows(page.getByRole('alert'), 'The server does not answer');
    await page.unrouteAll();
    await page.route('**/v1/**', (route) => route.fulfill({ status: 502, body: '<h1>Bad gateway</h1>' }));
    await page.getByRole('button', { name: 'Try again' }).click();
    await shows(page.getByRole('alert'), 'status 502');
    await page.unrouteAll();
    await page.getByRole('button', { name: 'Try again' }).click();
    await shows(page.getByRole('main'), 'No accounts yet');
  });
});

describeInBrowser("users' text in the console", () => {
  const ODD = `<img src=x> A/B?#%2F&+ Żółw`;

  beforeAll(async () => {
    const pairs = { [ODD]: ODD, ['__proto__']: 'kept' };
    await server.api.post('/commands', {
      commands: [
        step('OpenAccount', { id: ODD, name: ODD, type: 'ASSET', currency: 'PLN' }),
        step('OpenAccount', { id: 'other', name: 'Other', type: 'EQUITY', currency: 'PLN' }),
        step('Transfer', { id: ODD, from: ODD, to: 'other', amount: money(1), metadata: pairs }),
        step('CreateInventoryEntry', { productId: ODD, trackingStrategy: 'QUANTITY' }),
        step('CreateInstance', { id: ODD, productId: ODD, quantity: 2, features: pairs }),
        step('LockInventory', { productId: ODD, owner: ODD, quantity: 1 }),
        step('AddCalculator', {
          name: 'unit',
          type: 'SIMPLE_FIXED',
          interpretation: 'UNIT',
          amount: money(3),
        }),
        step('DefineComponent', {
          name: ODD,
          calculator: 'unit',
          parameterMappings: { ['__proto__']: 'quantity' },
        }),
      ],
    });
  });

  it.each([
    ['accounts', 'Statement', `${ODD}: ${ODD} · __proto__: kept`],
    ['stock', 'Instances', `${ODD}: ${ODD} · __proto__: kept`],
    ['prices', 'Breakdown', ODD],
  ])('stays text, and leads to its page, in %s', async (section, card, text) => {
    const page = await visit(`${server.url}/#/${section}`);
    await page.getByRole('link', { name: ODD }).click();
    await shows(region(page, card), text);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(ODD);
    expect(await page.locator('main img').count()).toBe(0);
  });

  it('stays text in the log', async () => {
    const page = await visit(`${server.url}/#/stock`);
    await search(page, ODD);
    await region(page, 'Products').getByRole('link').click();
    await page.getByRole('link', { name: 'History' }).click();
    await page.getByRole('button', { name: 'ResourceLocked' }).click();
    await shows(page.locator('pre'), `"owner": "${ODD}"`);
    await shows(region(page, 'As it stood'), 'Available 1 pcs Held 1 pcs');
    expect(await page.locator('main img').count()).toBe(0);
  });
});
