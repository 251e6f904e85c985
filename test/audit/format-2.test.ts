// The fixture was written by the release of format 2, and is never made again: every later one must open it as it is.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { EventStore } from '@daybook/event-store';
import { ManualClock } from '@daybook/kernel';
import expected from '../fixtures/format-2/expected.json';
import { openBook } from '../support/book';
import { daybook, ROOT } from '../support/process';
import { scratchFolder } from '../support/scratch';

const FIXTURE = join(ROOT, 'test/fixtures/format-2');

function openFixture() {
  const data = scratchFolder();
  cpSync(join(FIXTURE, 'log.sqlite'), join(data, 'main/log.sqlite'));
  return openBook({ data, clock: new ManualClock(expected.now) });
}

test('a book of format 2 gives the views and the first answers that it gave then', async () => {
  const { app, api } = await openFixture();
  const types = (await api.all('/events?limit=1000')).map(({ type }) => type);
  expect([...new Set(types)].sort()).toEqual(expected.eventTypes);
  for (const { path, answer } of expected.queries)
    expect({ path, answer: await api.get(path) }).toMatchObject({ path, answer });

  const head = await api.head();
  for (const { method, path, key, body, answer } of expected.retries)
    expect(await api.ok(method, path, body, { 'idempotency-key': key })).toEqual(answer);
  expect(await api.head()).toBe(head);
  expect(await app.get(EventStore).loadSnapshot('account-bank')).toBeDefined();
  expect(await app.get(EventStore).loadRegister('kept')).toEqual({ revision: 1, value: 'a value' });
});

test('its open order goes on with the next invoice number, and it still verifies against its old head', async () => {
  const { api, data, close } = await openFixture();
  const { items } = await api.get('/invoices');
  expect(await api.post('/orders/open/fulfil')).toMatchObject({
    number: items.length + 1,
    lines: [{ quantity: '1' }],
  });
  await api.post('/orders/till/return');
  await api.post('/locks/stay-2/release', { owner: 'guest' });
  await close();
  expect(await daybook(['verify', '--data', data, '--against', expected.headHash])).toMatchObject({
    code: 0,
  });
});

test('its backup is restored with the same head', async () => {
  const restored = await daybook(['restore', join(FIXTURE, 'backup'), '--data', scratchFolder()]);
  expect(restored).toMatchObject({ code: 0, stdout: expect.stringContaining(expected.headHash) });
});
