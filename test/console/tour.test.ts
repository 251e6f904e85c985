import { Money, type MoneyJson } from '@daybook/kernel';
import { decimalText } from '../../apps/console/ui/format';
import { money } from '../support/client';
import {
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
import { startDemo } from './demo-process';
import { enlarge } from './large-book';
import { PAGES } from './pages';

const written = ({ amount, currency }: MoneyJson) => `${decimalText(amount)} ${currency}`;

describeInBrowser('the console on the demo', () => {
  let demo: Awaited<ReturnType<typeof startDemo>>;
  const open = (address: string, viewport = WIDE) => visit(`${demo.url}/#${address}`, viewport);

  beforeAll(async () => {
    demo = await startDemo();
  });

  it('sums the business up on its first page, as the books have it', async () => {
    const page = await open('/?by=month');
    const { revenue, expenses, profit } = await demo.api.get('/reports/income-statement?currency=EUR');
    const cost = expenses.lines.find(({ accountId }) => accountId === 'cost-of-goods').amount;
    const margin = Money.fromJSON(revenue.total).minus(Money.fromJSON(cost)).toJSON();
    const [{ value }] = (await demo.api.get('/reports/stock')).totals;
    await shows(page.locator('.figures'), `Sales ${written(revenue.total)} Gross margin`);
    await shows(
      page.locator('.figures'),
      `% ${written(margin)} Profit ${written(profit)} Stock value ${written(value)}`,
    );
    await shows(region(page, 'Open orders'), `See all ${(await demo.api.all('/orders?status=OPEN')).length}`);
    await shows(region(page, 'Waiting for stock'), 'Docking station For order-1088 4 pcs');
    // Two orders, which stand for their own holds and locks, and a batch.
    await shows(region(page, 'Expiring soon'), 'BP-0519');
    expect(await region(page, 'Expiring soon').getByRole('link').allInnerTexts()).toEqual([
      'order-1096',
      'order-1097',
      'BP-0519',
    ]);
    await region(page, 'Sales and gross margin').getByRole('application').focus();
    await shows(
      region(page, 'Sales and gross margin').getByRole('status'),
      'Sales 0.00 EUR Gross margin 0.00 EUR',
    );
  });

  it('leads from a line of a report to entries that add up to it', async () => {
    const page = await open('/');
    const follow = async (address: string, ...names: string[]) => {
      await go(page, address);
      let amount = '';
      for (const name of names) {
        const row = page.getByRole('row').filter({ has: page.getByRole('link', { name, exact: true }) });
        amount = await row.locator('.amount:visible').last().innerText();
        await row.getByRole('link').click();
      }
      await shows(page.locator('.figures'), `Net ${amount}`);
      await region(page, 'Statement').getByRole('link').first().waitFor();
    };
    const lastMonth = `from=${new Date(Date.now() - 30 * 86_400_000).toISOString().slice(0, 10)}`;
    await follow(`/income-statement?${lastMonth}`, 'Hardware sales');
    await follow('/balance-sheet', 'VAT payable', 'VAT at 7%');

    await go(page, `/taxes?${lastMonth}`);
    const line = page.getByRole('row').filter({ hasText: 'City tax 5%' });
    const amount = await line.locator('.amount').last().innerText();
    await line.getByRole('link').click();
    await shows(page.locator('.figures'), `Amount ${amount}`);
    await shows(region(page, 'Invoices'), 'stay-');
    expect(await region(page, 'Invoices').innerText()).not.toContain('order-');
    await page.getByRole('link', { name: 'Entries of its account' }).click();
    await shows(page.locator('.figures'), `Net ${amount}`);
  });

  it('prints an invoice under a letterhead, alone and in black on white', async () => {
    const [{ number }] = await demo.api.all('/invoices?orderId=order-1021');
    const page = await open(`/invoices/${number}`);
    await press(page, 'Letterhead');
    await page.getByLabel('Your name').fill('Laptop dealer\n1 Quay Road');
    await press(page, 'Save');
    await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
    const text = (await page.locator('body').innerText()).replace(/\s+/g, ' ');
    expect(text).toMatch(
      new RegExp(`^Invoice ${number} Laptop dealer 1 Quay Road To Language school 24 Market Street`),
    );
    expect(text).toMatch(
      /Delivery 1 9.90 9.90 1.88 11.78 Net 1,203.43 EUR VAT 19% of 1,203.43 228.65 EUR Total 1,432.08 EUR$/,
    );
    expect(await page.locator('.sheet').evaluate((sheet) => getComputedStyle(sheet).backgroundColor)).toBe(
      'rgb(255, 255, 255)',
    );
    expect((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
  });

  it('finds names, ids and metadata from one box', async () => {
    const page = await open('/stock');
    for (const [text, group, hit] of [
      ['LAW', 'Accounts', 'Law office'],
      ['docking', 'Products', 'Docking station'],
      ['order-1021', 'Order', '1,432.08 EUR'],
      ['L14-00101', 'Goods', 'laptop-14'],
      ['#7', 'Invoice', 'Invoice 7'],
      ['orderId: order-1021', 'Transactions with this orderId', 'payment-1021'],
      ['order-1021', 'Transactions with this orderId', 'payment-1021'],
      ['customer=Taxi fleet', 'Orders with this customer', 'Page 1'],
    ]) {
      await search(page, text);
      await shows(region(page, group), hit);
    }
  });

  it('shows the nights that a stay is priced by', async () => {
    const page = await open('/calculators/room-nights');
    await page.getByLabel('from', { exact: true }).fill('2024-03-07');
    await page.getByLabel('to', { exact: true }).fill('2024-03-09');
    await shows(page.locator('output'), '224.00 EUR');
    expect(await rowsOf(page.getByRole('table', { name: 'Pieces' }))).toEqual([
      'Thu 7 Mar 2024 96.00 EUR',
      'Fri 8 Mar 2024 128.00 EUR',
    ]);
  });

  it('shows what is held of a product, and by whom', async () => {
    const page = await open('/stock');
    await page.getByRole('link', { name: 'Network cable' }).click();
    await shows(page.getByRole('main'), 'Available 367 m Held 120.5 m On hand 487.5 m');
    await shows(region(page, 'Holds'), 'office-fit-out 120.5 m of drum-1 Allocation');
    await page.getByLabel('Status').selectOption('RELEASED');
    await shows(region(page, 'Holds'), 'No released holds');
  });

  it('finds an instance by its serial number', async () => {
    const { serialNumber } = (await demo.api.all('/instances?productId=laptop-14')).at(-1);
    const page = await open('/stock/laptop-14');
    await page.getByLabel('Serial number').fill(serialNumber);
    await page.keyboard.press('Enter');
    await shows(region(page, 'Instances'), serialNumber);
    expect(await rowsOf(region(page, 'Instances'))).toHaveLength(1);
  });

  it('places a booking on its days in the calendar', async () => {
    const slots = [{ from: '2020-03-03', to: '2020-03-05' }];
    await demo.api.post('/locks', {
      productId: 'hotel-room',
      instanceId: 'room-102',
      owner: 'congress',
      slots,
    });
    const page = await open('/stock/hotel-room');
    await page.getByRole('radio', { name: 'Week', exact: true }).check();
    await page.getByLabel('From').fill('2020-03-09');
    await page.getByRole('button', { name: 'Earlier' }).click();
    const row = page.getByRole('group', { name: 'room-102' });
    const booking = row.getByRole('button', { name: 'congress' });
    await booking.click();
    await shows(row, 'Reservation, held · 3 Mar 00:00 – 5 Mar 00:00');
    const [bar, week] = [(await booking.boundingBox())!, (await row.locator('.track').boundingBox())!];
    expect((7 * (bar.x - week.x)) / week.width).toBeCloseTo(1);
    expect((7 * bar.width) / week.width).toBeCloseTo(2);
  });

  it("works a component's breakdown out again as its parameters change", async () => {
    const page = await open('/components/charging-session');
    const form = region(page, 'Parameters');
    await form.getByLabel('kwh', { exact: true }).fill('10');
    await form.getByLabel('minutes', { exact: true }).fill('30');
    await form.getByLabel('time', { exact: true }).fill('18:00');
    await form.getByLabel('customer').fill('public');
    await shows(
      region(page, 'Breakdown'),
      'energy v1 5.90 EUR parking v1 1.50 EUR session-fee v2 1.19 EUR fleet-discount v1 Does not apply vat 1.63 EUR',
    );
    await page.getByLabel('Priced at').fill('2020-01-01T00:00');
    await shows(region(page, 'Breakdown'), 'session-fee v1 0.99 EUR');
    await form.getByLabel('kwh', { exact: true }).fill('');
    await shows(page.getByRole('alert'), 'A parameter is missing');
  });

  it('plots a calculator, in any interpretation', async () => {
    const page = await open('/calculators/laptop-tiers');
    await page.getByLabel('quantity', { exact: true }).fill('10');
    await shows(page.locator('output'), '999.00 EUR');
    await page.getByRole('radio', { name: 'Total' }).check();
    await shows(page.locator('output'), '9,990.00 EUR');
    await page.getByLabel('Plot from').fill('2');
    await settled(page);
    await page.getByRole('application').focus();
    await shows(region(page, 'Total price by quantity'), 'quantity 2 2,298.00 EUR');
  });

  it('plots what it can of a calculator with gaps', async () => {
    const points = [5, 10, 25].map((quantity) => ({ quantity, price: money(quantity * 3) }));
    await demo.api.post('/calculators', { name: 'packs', type: 'DISCRETE_POINTS', points });
    const page = await open('/calculators/packs');
    await shows(page.locator('output'), '30.00 PLN');
    await settled(page);
    expect(await page.locator('.chart circle[r="4"]').count()).toBe(3);
  });

  it('can be worked by keyboard alone', async () => {
    const page = await open('/stock');
    const focused = page.locator(':focus');
    const type = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await settled(page);
    await type('Tab');
    await shows(focused, 'Skip to content');
    await type('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    await shows(focused, 'Card payments');
    await type('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab');
    expect(await focused.innerText()).toBe('Bank');
    expect(await focused.evaluate((link) => getComputedStyle(link).outlineStyle)).toBe('solid');
    await type('Enter');
    await shows(focused, 'Statement');
    await settled(page);
    await type('Tab', 'Tab', 'Tab', 'Tab', 'ArrowLeft');
    expect(await page.getByRole('radio', { name: 'Year' }).isChecked()).toBe(true);
    expect(await page.title()).toBe('Bank · Daybook');
  });

  // Last, because it changes the figures. One walk serves both widths.
  it('fits every page on a phone and a desk, with a few small requests, on a book of 100,000 transactions', async () => {
    const greeted = [...demo.output.stdout.matchAll(/#(\S+)/g)].map(([, address]) => address);
    expect(greeted.length).toBeGreaterThan(0);
    await enlarge(demo.api);
    const page = await open('/elsewhere');
    await settled(page);
    const asked: string[] = [];
    const sizes: Promise<number>[] = [];
    page.on('request', (request) => asked.push(request.url()));
    page.on('response', (response) => sizes.push(response.headerValue('content-length').then(Number)));
    for (const address of new Set([...greeted, ...PAGES])) {
      await page.setViewportSize(NARROW);
      await go(page, address);
      expect(await page.title()).not.toContain('No such page');
      const flaws = await flawsOf(page);
      await page.setViewportSize(WIDE);
      flaws.push(...(await flawsOf(page)));
      const [urls, bytes] = [
        asked.splice(0),
        (await Promise.all(sizes.splice(0))).reduce((a, b) => a + b, 0),
      ];
      expect({
        address,
        flaws,
        paged: urls.filter((url) => url.includes('cursor=')),
        isModest: urls.length > 0 && urls.length <= 70 && bytes < 500_000,
      }).toEqual({ address, flaws: [], paged: [], isModest: true });
    }
    await go(page, '/income-statement?from=');
    await shows(region(page, 'Revenue'), 'Charging sales 99,');
  });
});
