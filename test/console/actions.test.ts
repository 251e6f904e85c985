import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { Client, money, overHttp, step } from '../support/client';
import { daybook, type Server, startServer } from '../support/process';
import { scratchFolder } from '../support/scratch';
import {
  chooseZone,
  describeInBrowser,
  flawsOf,
  go,
  NARROW,
  press,
  region,
  rowsOf,
  search,
  settled,
  shows,
  visit,
  WIDE,
} from './browser';
import { accepted, enter, fill, refused } from './forms';

const KEY = 'a-key-with-every-right';
const ACCOUNTS = {
  bank: 'ASSET',
  stock: 'ASSET',
  customers: 'ASSET',
  suppliers: 'LIABILITY',
  sales: 'REVENUE',
  cost: 'EXPENSE',
};

let server: Server;
let api: Client;
let keys: Record<'storekeeper' | 'auditor', string>;

async function open(address: string, viewport = WIDE, key = KEY) {
  const page = await visit(`${server.url}/#${address}`, viewport);
  await enter(page, key);
  await settled(page);
  return page;
}

async function stockUp(productId: string) {
  const accounts = { stockAccountId: 'stock', costOfGoodsAccountId: 'cost', adjustmentAccountId: 'cost' };
  await api.post('/inventory', { productId, trackingStrategy: 'QUANTITY', unit: 'kg' });
  await api.post(`/inventory/${productId}/costing`, { method: 'FIFO', ...accounts });
  await api.post('/instances', {
    id: `${productId}-1`,
    productId,
    quantity: 10,
    location: 'depot',
    unitCost: money(4),
    creditAccountId: 'suppliers',
  });
}

function placeOrder(id: string) {
  const lines = [
    { description: 'Postage', unitPrice: money(5) },
    { description: 'Tea', productId: id, quantity: 6, unitPrice: money(10) },
  ];
  return api.post('/orders', {
    id,
    currency: 'PLN',
    customerAccountId: 'customers',
    salesAccountId: 'sales',
    lines,
  });
}

describeInBrowser('working in the console', () => {
  beforeAll(async () => {
    const env = { DAYBOOK_API_KEYS_FILE: join(scratchFolder(), 'keys.json') };
    const create = async (name: string, scopes: string) =>
      (await daybook(['keys', 'create', name, '--scopes', scopes], env)).stdout.trim();
    keys = {
      storekeeper: await create('storekeeper', 'inventory:read,inventory:write'),
      auditor: await create('auditor', 'accounting:read'),
    };
    server = await startServer({ env: { ...env, DAYBOOK_API_KEY: KEY } });
    api = new Client(overHttp(server.url), { authorization: `Bearer ${KEY}` });
    await api.post('/commands', {
      commands: [
        ...Object.entries(ACCOUNTS).map(([id, type]) =>
          step('OpenAccount', { id, name: `The ${id}`, type, currency: 'PLN' }),
        ),
        step('OpenAccount', {
          id: 'wallet',
          name: 'Wallet',
          type: 'LIABILITY',
          currency: 'PLN',
          minBalance: 0,
        }),
        step('CreateLocation', { id: 'depot', name: 'Depot' }),
        step('CreateLocation', { id: 'shop', name: 'Shop' }),
      ],
    });
  });

  describe.each([
    { name: 'desk', viewport: WIDE, year: 2021 },
    { name: 'phone', viewport: NARROW, year: 2022 },
  ])('on a $name', ({ name, viewport, year }) => {
    it('receives, counts and moves goods', async () => {
      const productId = `${name}-tea`;
      await stockUp(productId);
      await api.post('/locks', { productId, owner: 'someone', quantity: 3 });
      const page = await open(`/stock/${productId}`, viewport);
      const [form, figures] = [page.getByRole('dialog'), page.locator('.figures')];

      await press(page, 'Receive goods');
      await fill(form, {
        'Quantity (kg)': '1,000',
        'Unit cost (PLN)': '0.10',
        'Account to credit': 'nobody',
      });
      await refused(page, 'Receive', form.getByLabel('Quantity'), 'This must be');
      await fill(form, { 'Quantity (kg)': '12345678901234567,5' });
      await refused(page, 'Receive', form.getByLabel('Account to credit'), 'There is no account "nobody"');
      await fill(form, { 'Account to credit': 'suppliers' });
      await form.getByLabel('Location').selectOption('depot');
      await accepted(page, 'Receive', 'Received 12,345,678,901,234,567.5 kg');
      await shows(figures, 'Value 1,234,567,890,123,496.75 PLN');

      await region(page, 'Instances').getByRole('button', { name: 'Count' }).last().click();
      await fill(form, { 'Counted (kg)': '0' });
      await accepted(page, 'Record the count', 'Counted 0 kg');
      await press(page, `Count ${productId}-1`);
      await fill(form, { 'Counted (kg)': '2' });
      await refused(page, 'Record the count', form.getByLabel('Counted'), 'held');
      await fill(form, { 'Counted (kg)': '9.5' });
      await accepted(page, 'Record the count', 'Counted 9.5 kg');
      await shows(figures, 'On hand 9.5 kg');

      await press(page, `Move ${productId}-1`);
      await form.getByLabel('To', { exact: true }).selectOption('shop');
      await fill(form, { 'Quantity (kg)': '8' });
      await refused(page, 'Move', form.getByLabel('Quantity'), '6.5');
      await fill(form, { 'Quantity (kg)': '2' });
      await accepted(page, 'Move', 'Moved 2 kg to Shop');
      await shows(region(page, 'Locations'), 'Depot 7.5 kg');
      await shows(region(page, 'Locations'), 'Shop 2 kg');
      expect(await rowsOf(region(page, 'Movements'))).toHaveLength(6);
    });

    it('fulfils, cancels and returns parts of an order', async () => {
      const id = `${name}-order`;
      await stockUp(id);
      await placeOrder(id);
      const page = await open(`/orders/${id}`, viewport);
      const form = page.getByRole('dialog');
      const tea = form.getByLabel('Tea');

      await press(page, 'Fulfil');
      await fill(form, { Postage: '0', Tea: 'some' });
      await refused(page, 'Fulfil and invoice', tea, 'This must be');
      await tea.fill('7');
      await refused(page, 'Fulfil and invoice', tea, '7 was asked for');
      await tea.fill('4');
      await accepted(page, 'Fulfil and invoice', 'is issued, for 40.00 PLN');

      await press(page, 'Cancel');
      expect(await tea.inputValue()).toBe('2');
      await accepted(page, 'Cancel these', 'Nothing is open any more');

      await press(page, 'Return');
      await tea.fill('1');
      await form.getByLabel('Location').selectOption('shop');
      await accepted(page, 'Issue a credit note', 'is issued, for 10.00 PLN');
      await shows(region(page, 'Lines'), 'Tea 4 fulfilled 1 returned 2 cancelled');
      await shows(page.locator('.figures'), 'Margin on what is invoiced 18.00 PLN');
      expect(await api.all(`/stock-levels?productId=${id}&location=shop`)).toMatchObject([
        { onHand: { amount: '1' } },
      ]);
      await page.locator('.notice').getByRole('link').click();
      await shows(page.getByRole('article'), 'Total credited 10.00 PLN');
    });

    it("closes a period at the user's midnight, and posts a transaction after it", async () => {
      const page = await open('/balance-sheet', viewport);
      const form = page.getByRole('dialog');
      await chooseZone(page, 'Asia/Tokyo');
      await press(page, 'Close a period');
      await fill(form, { 'Last day to close': '2999-01-31' });
      await refused(page, 'Close the period', form.getByLabel('Last day'), '2999');
      await fill(form, { 'Last day to close': `${year}-01-31` });
      await accepted(page, 'Close the period', `Closed through 31 Jan ${year}`);
      expect(await api.get('/periods')).toEqual({ closedUntil: `${year}-01-31T15:00:00.000Z` });

      await go(page, '/transactions');
      await press(page, 'Post a transaction');
      await press(form, 'Add an entry');
      const [debit, credit] = [1, 2].map((number) => form.getByRole('group', { name: `Entry ${number}` }));
      await fill(debit, { Account: 'wallet', Amount: '12.30' });
      await fill(credit, { Account: 'sales', Amount: '12' });
      await shows(form, 'Debits ahead by 0.30');
      await refused(page, 'Post', credit.getByLabel('Amount'), 'by 0.30 PLN');
      await fill(credit, { Amount: '12.30' });
      await refused(page, 'Post', debit.getByLabel('Amount'), 'short of 12.30 PLN');
      await fill(debit, { Account: 'bank' });
      await fill(form, { Description: name, Date: `${year}-01-31T23:59` });
      await refused(page, 'Post', form.getByLabel('Date'), 'closed');
      await fill(form, { Date: `${year}-02-01T00:00` });
      await accepted(page, 'Post', 'Posted');
      expect(await api.all(`/transactions?metadata.description=${name}`)).toMatchObject([
        {
          appliesAt: `${year}-01-31T15:00:00.000Z`,
          entries: [{ amount: money('-12.30') }, { amount: money('12.30') }],
        },
      ]);
    });
  });

  it("receives a serial with its product's features, and refuses its twin", async () => {
    const features = {
      weight: { type: 'NUMBER', required: true },
      colour: { type: 'TEXT', values: ['red', 'blue'] },
    };
    await api.post('/inventory', { productId: 'kettle', trackingStrategy: 'SERIAL_NUMBER', features });
    await api.post('/instances', { productId: 'kettle', serialNumber: 'K1', features: { weight: 1 } });
    const page = await open('/stock/kettle', WIDE, keys.storekeeper);
    const form = page.getByRole('dialog');
    await press(page, 'Receive goods');
    await fill(form, { 'Serial number': 'K2', weight: 'heavy', 'Good until': '2999-01-01' });
    await form.getByLabel('colour').selectOption('blue');
    await refused(page, 'Receive', form.getByLabel('weight'), 'weight');
    await fill(form, { 'Serial number': 'K1', weight: '1.5' });
    await refused(page, 'Receive', form.getByLabel('Serial number'), 'K1');
    await fill(form, { 'Serial number': 'K2' });
    await accepted(page, 'Receive', 'Received 1 pcs');
    expect(await api.all('/instances?serialNumber=K2')).toMatchObject([
      { expiryDate: '2999-01-01', features: { weight: 1.5, colour: 'blue' } },
    ]);
  });

  it('records a form once, though it is sent twice in a row and again after lost answers', async () => {
    const page = await open('/accounts/bank');
    const form = page.getByRole('dialog');
    await press(page, 'Post a transaction');
    await fill(form, { Description: 'once' });
    await fill(form.getByRole('group', { name: 'Entry 1' }), { Amount: '1' });
    await fill(form.getByRole('group', { name: 'Entry 2' }), { Account: 'sales', Amount: '1' });
    await page.route('**/v1/transactions', async (route) => {
      await route.fetch();
      await route.abort();
    });
    await form.getByRole('button', { name: 'Post', exact: true }).dblclick();
    await shows(form.getByRole('alert'), 'No answer came');
    expect(await form.getByLabel('Description').isDisabled()).toBe(true);
    await page.unrouteAll();
    await press(form, 'Dismiss');
    await press(page, 'Post a transaction');
    await shows(form.getByRole('alert'), 'when this form was last sent');
    await accepted(page, 'Send again', 'Posted');
    expect(await api.all('/transactions?metadata.description=once')).toHaveLength(1);
    await press(page, 'Post a transaction');
    expect(await form.getByLabel('Description').isEditable()).toBe(true);
  });

  it('returns the serial that is ticked, and fits the longest names on a phone', async () => {
    const id = 'a/b#c%2F<b>'.padEnd(128, 'W');
    const serials = ['S1', 'S2', id];
    await api.post('/commands', {
      commands: [
        step('CreateInventoryEntry', { productId: id, trackingStrategy: 'SERIAL_NUMBER' }),
        ...serials.map((serialNumber) => step('CreateInstance', { productId: id, serialNumber })),
        step('DefineTax', { name: id, rate: '7.50', accountId: 'suppliers' }),
        step('PlaceOrder', {
          id,
          currency: 'PLN',
          customerAccountId: 'customers',
          salesAccountId: 'sales',
          lines: [{ productId: id, quantity: 3, unitPrice: money(100), taxes: [id] }],
          metadata: { customer: id },
          fulfil: true,
        }),
      ],
    });
    const page = await open(`/orders/${encodeURIComponent(id)}`, NARROW);
    await press(page, 'Return');
    await page.getByLabel('Choose which').check();
    await page.getByLabel('S2').check();
    expect(await flawsOf(page)).toEqual([]);
    await accepted(page, 'Issue a credit note', 'is issued, for 107.50 PLN');
    expect(await api.all(`/instances?productId=${encodeURIComponent(id)}`)).toMatchObject([
      { serialNumber: 'S2' },
    ]);

    await go(page, '/taxes');
    await page.getByRole('link', { name: '7.5%' }).click();
    await shows(region(page, 'Invoices'), '−7.50 PLN');
    expect(await flawsOf(page)).toEqual([]);
    await region(page, 'Invoices').getByRole('link', { name: 'Credit note' }).click();
    await shows(page.getByRole('article'), 'Total credited');
    expect(await flawsOf(page)).toEqual([]);
    await search(page, id);
    expect(await flawsOf(page)).toEqual([]);
  });

  it('claims no gross margin in a currency in which no goods are costed', async () => {
    await stockUp('costed');
    await api.post('/accounts', { id: 'points', name: 'Points', type: 'REVENUE', currency: 'PTS/0' });
    const page = await open('/?currency=PTS%2F0');
    await shows(page.locator('.figures'), 'Sales 0 PTS/0 Profit 0 PTS/0');
  });

  it('asks until a key is accepted, keeps it over a reload, and forgets it on request', async () => {
    const page = await visit(`${server.url}/#/log`);
    await shows(page.locator('body'), 'This book needs a key');
    expect(await page.getByRole('alert').count()).toBe(0);
    await enter(page, 'wrong');
    await shows(page.getByRole('alert'), 'did not accept that key');
    await enter(page, KEY);
    await page.reload();
    await shows(region(page, 'Events'), 'Live');
    await api.post('/calculators', { name: 'fee', type: 'SIMPLE_FIXED', amount: money(1) });
    await shows(region(page, 'Events'), 'CalculatorDefined');
    await press(page, 'Forget key');
    await shows(page.locator('body'), 'This book needs a key');
    expect(await page.evaluate('sessionStorage.length + localStorage.length')).toBe(0);
  });

  it('tells a key its name and scopes', async () => {
    const ask = (key: string) => api.call('GET', '/access', undefined, { authorization: `Bearer ${key}` });
    expect((await ask(keys.auditor)).body).toEqual({ actor: 'auditor', scopes: ['accounting:read'] });
    expect((await ask('wrong')).status).toBe(401);
  });

  it('offers a key only the pages and the buttons that it may use', async () => {
    await stockUp('scoped');
    await placeOrder('scoped');
    const offered = async (page: Page, address: string) => {
      await go(page, address);
      expect(await flawsOf(page)).toEqual([]);
      return page.locator('main :is(.button, h2)').allInnerTexts();
    };
    const menuOf = (page: Page) =>
      page.getByRole('navigation', { name: 'Main' }).getByRole('link').allInnerTexts();

    const store = await open('/stock', WIDE, keys.storekeeper);
    expect(await menuOf(store)).toEqual(['Overview', 'Stock']);
    expect(await offered(store, '/')).toEqual(['Stock value', 'Waiting for stock', 'Expiring soon']);
    // Receiving costed goods credits an account.
    expect(await offered(store, '/stock/scoped')).toEqual([
      'Locations',
      'Instances',
      'Count',
      'Move',
      'Holds',
      'Movements',
    ]);
    await search(store, 'scoped');
    expect(await store.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual([
      'Products',
      'Stock held by this owner',
    ]);
    await go(store, '/accounts');
    await shows(store.getByRole('alert'), 'needs the scope accounting:read');

    const books = await open('/accounts', WIDE, keys.auditor);
    expect(await menuOf(books)).toEqual(['Overview', 'Orders', 'Accounts', 'Reports']);
    expect(await offered(books, '/')).toEqual(['Sales and profit', 'Open orders', 'Expiring soon']);
    expect(await offered(books, '/orders/scoped')).toEqual(['Lines', 'Details', 'Invoices']);
    expect(await offered(books, '/accounts')).toEqual([]);
    expect(await offered(books, '/taxes')).toEqual([]);
  });
});
