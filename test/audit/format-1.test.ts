// The fixture was written by the first release, and is never made again: every later one must open it as it is.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ManualClock, sumOf } from '@daybook/kernel';
import { EVENT_CODEC } from '@daybook/projections';
import expected from '../fixtures/format-1/expected.json';
import { balances, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { money } from '../support/client';
import { daybook, ROOT } from '../support/process';
import { scratchFolder } from '../support/scratch';
import { inFormat1, rewritten, verifyFolder } from './sample-book';

function openFixture() {
  const data = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/format-1/log.sqlite'), join(data, 'main/log.sqlite'));
  return openBook({ data, clock: new ManualClock(expected.now) });
}

test('a book of format 1 has every event type of that format, and gives the views that it gave then', async () => {
  const { api } = await openFixture();
  const types = (await api.all('/events?limit=1000')).map(({ type }) => type);
  expect([...new Set(types)].sort()).toEqual(expected.eventTypes);
  expect(EVENT_CODEC.types).toEqual(expect.arrayContaining(expected.eventTypes));
  for (const { method, path, body, answer } of expected.queries) {
    expect({ path, answer: await api.ok(method, path, body) }).toMatchObject({ path, answer });
  }
});

test('its idempotency keys still return their first answers', async () => {
  const { api } = await openFixture();
  const head = await api.head();
  for (const { method, path, key, body, answer } of expected.retries) {
    expect(await api.ok(method, path, body, { 'idempotency-key': key })).toEqual(answer);
  }
  expect(await api.head()).toBe(head);
});

test('it takes new commands, and still verifies against its old head', async () => {
  const { api, data, close } = await openFixture();
  const spend = (amount: string) =>
    api.outcome('POST', '/transfers', payment('wallet', 'sales', 0, { amount: money(amount, 'EUR') }));
  expect([await spend('368.40'), await spend('368.39')]).toEqual(['BALANCE_LIMIT_EXCEEDED', 'accepted']);
  expect((await api.post('/locks/part/fulfil', { owner: 'order-2' })).status).toBe('FULFILLED');
  await close();
  expect(await daybook(['verify', '--data', data, '--against', expected.headHash])).toMatchObject({
    code: 0,
  });
});

test('its stock lists its old movements, takes costing, and returns only what left since', async () => {
  const { api, data, close } = await openFixture();
  for (const { productId, onHand } of await api.all('/inventory')) {
    const moved = await api.all(`/movements?productId=${productId}`);
    expect(String(sumOf(moved.map(({ quantity }) => quantity)))).toBe(onHand.amount);
  }
  expect(
    (await api.all('/movements?productId=milk')).map(({ type, quantity, value }) => [type, quantity, value]),
  ).toEqual([
    ['RECEIPT', '10.5', null],
    ['RECEIPT', '20', null],
    ['ADJUSTMENT', '-1', null],
    ['ISSUE', '-2', null],
  ]);

  const [back, owner] = ['/locks/part/return', 'order-2'];
  expect(await api.outcome('POST', back, { owner })).toBe('NOT_RETURNABLE');
  expect(await api.outcome('PATCH', '/instances/milk-2', { quantity: 1, displace: true })).toBe(
    'INSTANCE_HELD',
  );
  await openAccounts(api, { dairy: {}, spent: { type: 'EXPENSE' }, opening: { type: 'EQUITY' } });
  const accounts = {
    stockAccountId: 'dairy',
    costOfGoodsAccountId: 'spent',
    adjustmentAccountId: 'spent',
    creditAccountId: 'opening',
  };
  await api.post('/inventory/milk/costing', { method: 'SPECIFIC', ...accounts, unitCost: money(2) });
  await api.post('/locks/part/fulfil', { owner });
  expect(await balances(api, 'dairy', 'spent')).toEqual(['-49.00', '-6.00']);
  expect(await api.outcome('POST', back, { owner, quantity: 4 })).toBe('NOT_RETURNABLE');
  expect(await api.post(back, { owner })).toMatchObject({
    cost: money('6.00'),
    instances: [{ batchId: 'B2', features: { fat: 3.2 }, quantity: { amount: '3' } }],
  });
  await close();
  await verifyFolder(data);
});

test('serial numbers that it stored with blanks or in two cases stay in stock, and are found', async () => {
  const first = await openBook();
  await first.api.post('/inventory', {
    productId: 'van',
    trackingStrategy: 'SERIAL_NUMBER',
    serialFormat: 'VIN',
  });
  for (const last of '12')
    await first.api.post('/instances', {
      productId: 'van',
      serialNumber: `WZZ1234567890123${last}`,
      batchId: 'B',
    });
  await first.close();
  const twins = await rewritten(first.data, (body) =>
    body.replace('WZZ12345678901232', 'wzz12345678901231').replace('"B"', '" B"'),
  );
  const { api } = await openBook({ data: await inFormat1(twins) });
  for (const filter of [
    'serialNumber=wzz12345678901231',
    'serialNumber=WZZ12345678901231',
    'batchId=B',
    'batchId=%20B',
  ])
    expect(await api.all(`/instances?${filter}`)).toHaveLength(2);
  const lock = {
    productId: 'van',
    owner: 'ann',
    quantity: 1,
    criteria: { field: 'serialNumber', eq: 'wzz12345678901231' },
  };
  await api.post(`/locks/${(await api.post('/locks', lock)).id}/fulfil`, { owner: 'ann' });
  expect(
    await api.outcome('POST', '/instances', { productId: 'van', serialNumber: 'WZZ12345678901231' }),
  ).toBe('DUPLICATE_SERIAL');
  await api.post('/locks', lock);
});
