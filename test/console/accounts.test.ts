import { money, step } from '../support/client';
import { type Server, startServer } from '../support/process';
import { chooseZone, describeInBrowser, region, rowsOf, settled, shows, visit } from './browser';

const HUGE = '123456789012345678901234.56';

describeInBrowser('accounts and the log in the console', () => {
  let server: Server;
  const open = (address: string) => visit(`${server.url}/#${address}`);
  const transfer = (id: string, amount: string | number, occurredAt?: string) => ({
    id,
    from: 'bank',
    to: 'sales',
    amount: money(amount),
    occurredAt,
  });

  beforeAll(async () => {
    server = await startServer();
    const accounts = {
      bank: 'ASSET',
      sales: 'REVENUE',
      vault: 'ASSET',
      capital: 'EQUITY',
      till: 'ASSET',
      tips: 'REVENUE',
    };
    await server.api.post('/commands', {
      commands: [
        ...Object.entries(accounts).map(([id, type]) =>
          step('OpenAccount', { id, name: `The ${id}`, type, currency: 'PLN' }),
        ),
        step('Transfer', {
          id: 'huge',
          from: 'vault',
          to: 'capital',
          amount: money(HUGE),
          occurredAt: '2024-02-15',
        }),
        ...Array.from({ length: 30 }, (_, index) =>
          step(
            'Transfer',
            transfer(`sale-${index + 1}`, '0.10', `2024-01-${String(index + 1).padStart(2, '0')}`),
          ),
        ),
      ],
    });
  });

  it('lists balances to the last digit, with their side', async () => {
    const page = await open('/accounts');
    await page.getByLabel('Type', { exact: true }).selectOption('EQUITY');
    await settled(page);
    const huge = '123,456,789,012,345,678,901,234.56 PLN';
    expect(await rowsOf(page.getByRole('main'))).toEqual([
      `The capital capital Equity 0.00 PLN ${huge} ${huge} Cr`,
    ]);
  });

  it('runs the balance through the pages of a statement', async () => {
    const statement = region(await open('/accounts/bank'), 'Statement');
    await shows(statement, '30 Jan 2024 sale-30 0.10 PLN 3.00 PLN Dr');
    expect(await rowsOf(statement)).toHaveLength(25);
    await statement.getByRole('button', { name: 'Next' }).click();
    await shows(statement, '5 Jan 2024 sale-5 0.10 PLN 0.50 PLN Dr');
    expect((await rowsOf(statement)).at(-1)).toBe('1 Jan 2024 sale-1 0.10 PLN 0.10 PLN Dr');
    await statement.getByRole('button', { name: 'Previous' }).click();
    await shows(statement, 'sale-30');
  });

  it('cuts a statement to a period, both days included, and opens a transaction from it', async () => {
    const page = await open('/accounts/bank');
    await page.getByLabel('From').fill('2024-01-03');
    await page.getByLabel('To', { exact: true }).fill('2024-01-04');
    await settled(page);
    expect(await rowsOf(region(page, 'Statement'))).toEqual([
      '4 Jan 2024 sale-4 0.10 PLN',
      '3 Jan 2024 sale-3 0.10 PLN',
    ]);
    await page.getByRole('link', { name: 'sale-4' }).click();
    await shows(region(page, 'Entries'), 'The bank 0.10 PLN The sales 0.10 PLN');
  });

  it('reads exact balances off the chart with the arrow keys', async () => {
    const chart = region(await open('/accounts/bank'), 'Balance over time');
    await chart.getByRole('application').focus();
    await shows(chart, '1 Jan 2024 0.10 PLN Dr');
    await chart.getByRole('application').press('ArrowRight');
    const reading = chart.getByRole('status').filter({ hasNotText: /^1 Jan 2024/ });
    const day = new Date(`${await reading.locator('small').first().innerText()} UTC`);
    const { balance } = await server.api.get(`/accounts/bank/balance?asOf=${day.toISOString()}`);
    await shows(reading, `${balance.amount.slice(1)} PLN Dr`);
  });

  it('draws up the trial balance as of a day', async () => {
    const page = await open('/trial-balance');
    await page.getByLabel('As of').fill('2024-01-10');
    await shows(page.locator('tfoot'), 'Total PLN Balanced 1.00 PLN 1.00 PLN');
  });

  it("shows times, and reads days, in the user's zone, and remembers it", async () => {
    // sale-4 applies at midnight in UTC.
    const page = await open('/entries/bank?from=2024-01-03&to=2024-01-03');
    await shows(region(page, 'Statement'), '3 Jan 2024 sale-3');
    await chooseZone(page, 'America/New_York');
    await shows(region(page, 'Statement'), '3 Jan 2024 sale-4');
    await page.getByRole('link', { name: 'sale-4' }).click();
    await page.reload();
    await shows(region(page, 'Details'), 'Applies 3 Jan 2024, 19:00');
  });

  it('shows new events as they happen, unless it is paused', async () => {
    const page = await open('/log?type=TransactionPosted');
    await shows(region(page, 'Events'), 'Live');
    await server.api.post('/transfers', transfer('while-live', 1));
    await shows(region(page, 'Events'), 'transaction-while-live');
    await page.getByRole('button', { name: 'Pause' }).click();
    await server.api.post('/transfers', transfer('while-paused', 1));
    await shows(region(page, 'Events'), 'Paused');
    expect(await region(page, 'Events').innerText()).not.toContain('while-paused');
    await page.getByRole('button', { name: 'Resume' }).click();
    await shows(region(page, 'Events'), 'transaction-while-paused');
  });

  it('catches up after the live connection was lost', async () => {
    const page = await open('/accounts');
    await page.route('**/events/live*', (route) => route.abort());
    await page.getByRole('link', { name: 'Log' }).click();
    await shows(region(page, 'Events'), 'Reconnecting');
    await server.api.post('/transfers', transfer('while-away', 1));
    await page.unrouteAll();
    await shows(region(page, 'Events'), 'transaction-while-away');
  });

  it('shows an account as it stood at any position', async () => {
    const tip = (amount: number) =>
      server.api.post('/transfers', { from: 'till', to: 'tips', amount: money(amount) });
    await tip(5);
    const afterFirst = await server.api.head();
    await tip(7);
    const page = await open('/accounts/tips');
    await page.getByRole('link', { name: 'History' }).click();
    const past = region(page, 'As it stood');
    await shows(past, 'Balance 12.00 PLN Cr');
    await page.getByRole('button', { name: `Show tips at position ${afterFirst}` }).click();
    await shows(past, 'Balance 5.00 PLN Cr');
    await past.getByRole('slider').press('Home');
    await shows(past, 'Did not exist at position 0');
    await past.getByRole('spinbutton').fill(String(afterFirst - 3));
    await shows(past, 'Balance 0.00 PLN');
    await past.getByRole('button', { name: 'Now' }).click();
    await shows(past, 'Balance 12.00 PLN Cr');
  });
});
