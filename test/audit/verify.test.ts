import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { openEventStore } from '@daybook/event-store';
import { openShop } from '../inventory/shop';
import { balances, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { daybook, startServer } from '../support/process';
import { copyOf, inFormat1, headHashIn, rewritten, sampleBook, tampered, verifyFolder } from './sample-book';

let sound: string;
let headHash: string;
const verify = (data: string, ...flags: string[]) => daybook(['verify', '--data', data, ...flags]);
const failure = (message: RegExp) => ({ code: 1, stdout: '', stderr: expect.stringMatching(message) });

const CUT = 'DELETE FROM blocks WHERE last >= 762; DELETE FROM listings WHERE last >= 762';

beforeAll(async () => {
  sound = await sampleBook();
  const result = await verify(sound);
  expect(result).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('position 1511'),
    stderr: expect.stringContaining('1511/1511'),
  });
  headHash = headHashIn(result);
});

test.each([
  ['an edited event', "UPDATE events SET body = replace(body, '20.00', '21.00') WHERE position IN (7, 8)", 6],
  ['a removed event', 'DELETE FROM events WHERE position = 10', 9],
  [
    'a removed commit',
    'DELETE FROM commits WHERE first = 6; DELETE FROM events WHERE position BETWEEN 6 AND 8',
    6,
  ],
  [
    'reordered events',
    'UPDATE events SET position = -position WHERE position IN (4, 7); UPDATE events SET position = 11 + position WHERE position < 0',
    3,
  ],
  ['another actor', "UPDATE commits SET header = replace(header, 'anonymous', 'auditor') WHERE first = 9", 9],
  [
    'an event dropped from its stream',
    "DELETE FROM stream_events WHERE stream = 'account-a' AND position = 7",
    7,
  ],
  ['a last commit without its record', 'DELETE FROM commits WHERE first = 762', 762],
])('verify finds %s in a log of format 1', async (_what, sql, position) => {
  await expect(verifyFolder(tampered(await inFormat1(sound), 'log', sql))).rejects.toThrow(
    `damaged at position ${position}:`,
  );
});

test.each([
  ['an edited event', "UPDATE blocks SET content = edited(content, '20.00', '21.00') WHERE first = 6", 6],
  ['a removed event', "UPDATE blocks SET content = edited(content, '\n .*t30:1.*', '') WHERE first = 9", 9],
  ['a removed commit', 'DELETE FROM blocks WHERE first = 6', 6],
  ['another actor', "UPDATE blocks SET content = edited(content, 'anonymous', 'auditor') WHERE first = 9", 9],
  ['a block of noise', "UPDATE blocks SET content = x'ffff' WHERE first = 9", 9],
  ['an event dropped from its stream', "DELETE FROM listings WHERE name = 'saccount-a' AND last = 8", 7],
  ['a last commit without its end', 'DELETE FROM blocks WHERE last = 1511', 762],
])('verify finds %s', async (_what, sql, position) => {
  await expect(verifyFolder(tampered(sound, 'log', sql))).rejects.toThrow(`damaged at position ${position}:`);
});

test('verify finds a cut that the read models have seen past', async () => {
  expect(await verify(tampered(sound, 'log', CUT))).toEqual(failure(/damaged at position 762:/));
});

test('verify finds a snapshot that its events do not give', async () => {
  const data = copyOf(sound);
  const log = await openEventStore({ data, book: 'main' });
  const snapshot = (await log.loadSnapshot('account-b'))!;
  await log.saveSnapshots([
    { ...snapshot, content: gzipSync(gunzipSync(snapshot.content).toString().replace('"560"', '"999"')) },
  ]);
  await log.close();
  expect(await verify(data)).toEqual(failure(/position 1511: the snapshot of account-b/));
});

test('verify finds books that do not balance, although every hash is right', async () => {
  const data = await rewritten(sound, (body) =>
    body.includes('t20:2') ? body.replace('20.00', '21.00') : body,
  );
  expect(await verify(data)).toEqual(failure(/position 6: the transaction "t20" does not balance/));
});

test('only an earlier head hash catches a careful rewrite or cut', async () => {
  const cut = tampered(sound, 'log', CUT);
  rmSync(join(cut, 'main/views.sqlite'));
  for (const data of [cut, await rewritten(sound, (body) => body.replace('20.00', '21.00'))]) {
    expect((await verify(data)).code).toBe(0);
    expect(await verify(data, '--against', headHash)).toEqual(failure(/cut or rewritten/));
  }
});

test.each([
  [
    'a changed document',
    "UPDATE entries SET amount = replace(amount, '20.00', '21.00')",
    /position 7: "t20:1" in entries/,
  ],
  ['a lost document', "DELETE FROM transactions WHERE id = 't30'", /position 9: "t30" in transactions/],
])('verify finds %s in a read model, and replay mends it', async (_what, sql, message) => {
  const data = tampered(sound, 'views', sql);
  expect(await verify(data)).toEqual(failure(message));
  expect(await daybook(['replay', '--data', data])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('1511/1511'),
  });
  expect((await verify(data)).code).toBe(0);
  expect((await (await openBook({ data })).api.get('/entries/t20:1')).amount.amount).toBe('-20.00');
});

test('verify and replay work beside a server that is being written to', async () => {
  const { api, data } = await startServer({ data: copyOf(sound) });
  let [busy, transfers] = [true, 0];
  const writing = (async () => {
    for (; busy && transfers < 20_000; transfers++) await api.post('/transfers', payment('a', 'b', 1));
  })();
  const results = [await daybook(['replay', '--data', data]), await verify(data, '--against', headHash)];
  busy = false;
  await writing;
  expect(results.filter(({ code }) => code !== 0)).toEqual([]);
  expect(await balances(api, 'b')).toEqual([`${560 + transfers}.00`]);
});

test('a book that does not exist is not called sound', async () => {
  expect(await verify(sound, '--book', 'mian')).toEqual(failure(/no book "mian"/));
});

test('verify finds a stock account that is not the value of its products, although the books balance', async () => {
  const shop = await openShop();
  const tea = await shop.costed();
  await tea.buy(4, '2.50');
  await shop.fulfil(await tea.lock({ quantity: 1 }));
  await shop.close();
  await verifyFolder(shop.data);

  const isEntry = (body: string) => /"Account(Debited|Credited)"/.test(body);
  const [inBooks, inStock] = [isEntry, (body: string) => !isEntry(body)].map(
    (isEdited) => (body: string) => (isEdited(body) ? body.replace(/"(-?)2\.50?"/g, '"$12.40"') : body),
  );
  const stands = `the stock account "${tea.goods}" stands at`;
  expect(await verify(await rewritten(shop.data, inBooks))).toEqual(
    failure(new RegExp(`${stands} 7.6, but its products are worth 7.5`)),
  );
  await expect(verifyFolder(await rewritten(shop.data, inStock))).rejects.toThrow(
    `${stands} 7.5, but its products are worth 7.6`,
  );
});
