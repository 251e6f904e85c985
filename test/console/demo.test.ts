import { readdirSync } from 'node:fs';
import { eventually, scratchFolder } from '../support/scratch';
import { launchDemo, startDemo } from './demo-process';

describe('daybook demo', () => {
  let demo: Awaited<ReturnType<typeof startDemo>>;
  const realData = scratchFolder();

  /** Less what the server has done by itself since, such as putting old bookings away. */
  const logOf = async ({ api }: typeof demo) =>
    (await api.all('/events?limit=1000')).filter(({ metadata }) => metadata.actor === 'demo');

  beforeAll(async () => {
    // Malformed on purpose: `serve` would refuse to start with any of them.
    const stores = {
      DAYBOOK_EVENTSTORE_URL: 'none',
      DAYBOOK_MONGO_URL: 'none',
      DAYBOOK_AMQP_URL: 'none',
      DAYBOOK_WEBHOOKS_FILE: 'none',
    };
    demo = await startDemo({ ...stores, DAYBOOK_BOOK: 'No Book', DAYBOOK_DATA: realData });
  });

  it('keeps away from the configured book', () => {
    expect(readdirSync(realData)).toEqual([]);
    expect(readdirSync(demo.temporary)).toEqual([expect.stringMatching(/^daybook-demo-/)]);
  });

  it('has held laptops, booked rooms and a tariff', async () => {
    expect(await demo.api.all('/locks?productId=laptop-14&status=ACTIVE')).not.toEqual([]);
    expect(await demo.api.all('/locks?productId=hotel-room&status=ACTIVE')).not.toEqual([]);
    const parameters = { kwh: 10, minutes: 30, time: '18:00' };
    const { amount } = await demo.api.post('/components/charging-session/calculate', { parameters });
    expect(amount).toEqual({ amount: '10.22', currency: 'EUR' });
  });

  it('trades through orders and costed stock, in two locations, and has closed a month', async () => {
    const { api } = demo;
    const all = async (list: string, field: string) =>
      new Set((await api.all(`${list}?limit=1000`)).map((item) => item[field]));
    expect(await all('/orders', 'status')).toEqual(new Set(['OPEN', 'FULFILLED', 'CANCELLED']));
    expect(await all('/movements', 'type')).toEqual(
      new Set(['RECEIPT', 'MOVE', 'ISSUE', 'RETURN', 'ADJUSTMENT']),
    );
    expect(await all('/stock-levels', 'location')).toEqual(new Set(['warehouse', 'shop', null]));
    const [{ value }] = (await api.get('/reports/stock')).totals;
    expect((await api.get('/accounts/goods')).balance.amount).toBe(`-${value.amount}`);
    expect((await api.get('/periods')).closedUntil).toMatch(/-01T00:00:00/);
  });

  it('was recorded over three months that end yesterday', async () => {
    const daysAgo = (await logOf(demo)).map(
      ({ recordedAt }) => (Date.now() - Date.parse(recordedAt)) / 86_400_000,
    );
    expect(daysAgo[0]).toBeGreaterThan(90);
    expect(daysAgo.at(-1)).toBeGreaterThan(0);
    expect(daysAgo.at(-1)).toBeLessThan(2);
  });

  it('writes the same log on every run, and removes it when it is stopped', async () => {
    const other = await startDemo();
    // Dates are left out, and prices, which follow the weekday: midnight may pass between the two runs.
    const outlineOf = async (run: typeof demo) =>
      (await logOf(run)).map(({ type, streams }) => `${type} ${streams}`);
    expect(await outlineOf(other)).toEqual(await outlineOf(demo));
    expect((await other.stop('SIGINT')).code).toBe(0);
    expect(readdirSync(other.temporary)).toEqual([]);
  });

  it('leaves nothing behind when it is stopped while it fills the book', async () => {
    const early = launchDemo();
    await eventually(() => readdirSync(early.temporary).length > 0);
    await early.stop('SIGTERM');
    expect(readdirSync(early.temporary)).toEqual([]);
  });

  it('says so at once, and leaves nothing behind, when its port is taken', async () => {
    const second = launchDemo({}, new URL(demo.url).port);
    expect(await second.ended).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('is in use'),
    });
    expect(readdirSync(second.temporary)).toEqual([]);
  });
});
