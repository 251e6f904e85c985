// What a short request can cause on a large book, which no schema shows.
import { createHash } from 'node:crypto';
import { Engine } from '@daybook/engine';
import { Decimal, ok } from '@daybook/kernel';
import { Tax } from '../../libs/orders/domain/tax';
import { openShop, priced, type Shop } from '../orders/shop';
import { type Book, openBook } from '../support/book';
import { money, step } from '../support/client';
import { notes } from './bulk';
import { times } from './largest';
import { meterOf } from './meter';

let book: Book;
let shop: Shop;
let metered: ReturnType<typeof meterOf>;

const batch = (commands: object[]) => book.api.post('/commands', { commands });
const stepsOf = async (...commands: object[]) => (await metered(() => batch(commands)))[1].steps;

beforeAll(async () => {
  book = await openBook();
  shop = await openShop(book.api);
  metered = meterOf(book);
});
afterEach(() => jest.restoreAllMocks());

describe('freeing what an order has gathered while it waited', () => {
  const [instances, features] = [100, 20];
  const next = () => step('DefineTax', { name: 'next', rate: 1, accountId: shop.id('vat') });

  async function gathered(name: string): Promise<string> {
    const productId = await shop.product(name);
    const { id } = await shop.place([priced(1, { productId, quantity: instances })], { wait: true });
    const values = Object.fromEntries(times(features, (index) => [`f${index}`, index]));
    await batch(times(instances, () => step('CreateInstance', { productId, features: values })));
    return id;
  }

  test('counts against the commands after it, and never against the cancellation', async () => {
    const last = await stepsOf(next(), step('CancelOrder', { orderId: await gathered('last') }));
    const first = await stepsOf(step('CancelOrder', { orderId: await gathered('first') }), next());
    expect(last).toBeLessThan(instances * 5);
    expect(first - last).toBeGreaterThan(instances * features);
  });

  test('counts the blockades that are read to free a part', async () => {
    const productId = await shop.product('parts');
    await batch(times(400, () => step('CreateInstance', { productId })));
    const { id: orderId } = await shop.place([priced(1, { productId, quantity: 400 })]);
    const cancel = step('CancelOrder', { orderId, lines: [{ id: '1', quantity: 1 }] });
    expect((await stepsOf(cancel, next())) - (await stepsOf(next(), cancel))).toBeGreaterThan(90);
  });
});

test('a lock pays for the values that its criteria rule out', async () => {
  const productId = await shop.product('picked');
  await shop.receive(productId, 1);
  const criteria = { not: { field: 'features.size', in: times(10_000, (index) => index % 10) } };
  expect(
    await stepsOf(step('LockInventory', { productId, owner: 'me', quantity: 1, criteria })),
  ).toBeGreaterThan(20_000);
});

test("an order's view is paid for by its taxes too", async () => {
  const taxes = await Promise.all(times(4, (index) => shop.tax(`tax${index}`, 5)));
  const confirming = async (fields: object) =>
    stepsOf(step('ConfirmOrder', { orderId: (await shop.place(times(50, () => priced(1, fields)))).id }));
  expect((await confirming({ taxes })) - (await confirming({}))).toBeGreaterThan(50 * taxes.length);
});

test('neither a revaluation nor a draw does decimal arithmetic for each layer', async () => {
  const productId = await shop.product('layered', {}, 'FIFO');
  const receipt = { productId, unitCost: money('1.37'), creditAccountId: shop.id('supplier') };
  const { id: instanceId } = await book.api.post('/instances', receipt);
  const count = (quantity: number, unitCost?: object) =>
    step('UpdateInstance', { instanceId, quantity, unitCost });
  await batch(times(149, (index) => count(index + 2, receipt.unitCost)));
  await book.api.get('/reports/stock');
  await book.api.get('/periods');
  const written = jest.spyOn(Decimal.prototype, 'toFixed');
  await batch([
    step('RevalueStock', { productId, amount: money('10.01'), accountId: shop.id('supplier') }),
    count(1),
  ]);
  expect(written.mock.calls.length).toBeLessThan(150);
  expect((await book.api.get(`/inventory/${productId}`)).value).toEqual(money('1.43'));
});

test('a dear line can come back after many small invoices of its order', async () => {
  const { id: orderId } = await shop.place([priced(1, { quantity: 210 }), priced(5000)]);
  await batch(times(210, () => step('FulfilOrder', { orderId, lines: [{ id: '1', quantity: 1 }] })));
  const invoice = await book.api.post(`/orders/${orderId}/fulfil`);
  const note = await book.api.post(`/orders/${orderId}/return`, { lines: [{ id: '2' }] });
  expect((await book.api.get(`/transactions/${note.transactionId}`)).entries).toMatchObject([
    { amount: money('5000.00'), appliedTo: `${invoice.transactionId}:1` },
    { accountId: shop.id('sales') },
  ]);
});

test('an order with the longest ids is refused unless it can be cancelled with a key', async () => {
  const noise = (seed: string, bytes: number) =>
    createHash('shake256', { outputLength: bytes }).update(seed).digest();
  const longId = (seed: string) =>
    String.fromCodePoint(
      ...times(128, (at) => 0x10000 + noise(`${seed} ${at}`, 3).readUIntBE(0, 3) / 17).map(Math.floor),
    );
  const productId = longId('product');
  await batch([
    step('CreateInventoryEntry', { productId, trackingStrategy: 'QUANTITY' }),
    step('CreateInstance', { productId, quantity: 1000 }),
  ]);
  const [id, ids] = [longId('order'), times(200, (index) => longId(`line ${index}`))];
  const placing = (bytes: number) => {
    const description = (line: string) => noise(line, bytes).toString('base64');
    const lines = ids.map((line) => priced(1, { id: line, productId, description: description(line) }));
    return book.api.call('POST', '/orders', shop.body(lines, { id }));
  };
  expect((await placing(500)).body.detail).toMatch(/^Cancelling this order would take more/);
  const lines = ids.slice(0, 150).map((line) => priced(1, { id: line, productId }));
  await shop.place(lines, { id, metadata: { note: noise('note', 3000).toString('base64') } });
  const path = `/orders/${encodeURIComponent(id)}/cancel`;
  expect(await book.api.post(path, {}, { 'idempotency-key': 'cancel' })).toMatchObject({
    status: 'CANCELLED',
  });
});

test("an order is refused for a package that could not leave with the order's metadata", async () => {
  const contents: string[] = [];
  for (let index = 0; index < 6; index++)
    contents.push((await shop.receive(await shop.product(`treat${index}`, {}, 'FIFO'), 1, 1)).id);
  const productId = await shop.product('hamper', {}, 'FIFO');
  await shop.receive(productId, 1, 1, { contents });
  const order = (kibibytes: number) => shop.body([priced(1, { productId })], { metadata: notes(kibibytes) });
  const refusal = (await book.api.call('POST', '/orders', order(108))).body;
  expect(refusal).toMatchObject({ code: 'TOO_LARGE', line: '1' });
  const { id } = await book.api.post('/orders', order(100));
  expect((await book.api.post(`/orders/${id}/fulfil`)).lines[0].cost).toEqual(money('7.00'));
});

test('a heavy job that builds on what it reads, as on cold calculators, lets a small one go between', async () => {
  const engine = book.app.get(Engine);
  const now = performance.now.bind(performance);
  const built = new Set<number>();
  jest.spyOn(performance, 'now').mockImplementation(() => now() + built.size * 1000);
  let small: Promise<unknown> | undefined;
  await engine.submit({
    actor: 'heavy',
    correlationId: undefined,
    weight: 1000,
    async decide(session) {
      for (let index = 0; index < 5; index++) {
        await session.load(Tax, `cold${index}`);
        built.add(index);
        small ??= engine.read(async () => ok(built.size));
      }
      return ok();
    },
  });
  expect(await small).toMatchObject({ value: 1 });
});
