import { step } from '../support/client';
import { type Server, startServer } from '../support/process';
import { eventually } from '../support/scratch';
import { follow } from './feed-client';
import { account, transfer } from './fixtures';
import { rawRequest } from './raw';

let server: Server;

beforeAll(async () => {
  server = await startServer();
  for (const id of ['a', 'b', 'Żółw/7']) await server.api.post('/accounts', account(id));
  await server.api.post('/commands', {
    commands: Array.from({ length: 120 }, (_, n) => step('Transfer', transfer(`t${n}`))),
  });
});

test('sends the past and then the present, as /events shows them, with no gap or repeat', async () => {
  const { api, url } = server;
  const writes = Promise.all(
    Array.from({ length: 40 }, (_, n) => api.post('/transfers', transfer(`during${n}`))),
  );
  const feed = await follow(url, '', { 'x-correlation-id': 'watching' });
  await writes;
  await api.post('/transfers', transfer('last'));
  const all = await api.all('/events?limit=1000');
  expect(await feed.events(all.length)).toEqual(all);
  expect(feed.ids()).toEqual(all.map(({ position }) => position));
  expect(feed.headers).toMatchObject({ 'content-type': 'text/event-stream', 'x-correlation-id': 'watching' });
  feed.leave();
});

test.each([
  `stream=${encodeURIComponent('account-Żółw/7')}`,
  'type=AccountOpened&after=1',
  'type=AccountCredited,AccountOpened',
  'stream=account-a&type=AccountDebited',
])('filters by %s as /events does', async (query) => {
  const expected = await server.api.all(`/events?${query}`);
  expect(expected.length).toBeGreaterThan(0);
  const feed = await follow(server.url, `?${query}&limit=${expected.length}`);
  expect(await feed.ended).toBe('cleanly');
  expect(await feed.events(1)).toEqual(expected);
});

test('several types come in the order of the log, page by page and both ways', async () => {
  const { api } = server;
  const wanted = ['AccountDebited', 'AccountOpened'];
  const expected = (await api.all('/events?limit=1000')).filter(({ type }) => wanted.includes(type));
  const path = `/events?limit=50&type=${wanted.join()},Unknown,AccountOpened`;
  expect(await api.all(path)).toEqual(expected);
  expect(await api.all(`${path}&newestFirst=true`)).toEqual(expected.toReversed());
});

test('resumes after Last-Event-ID, which wins over after', async () => {
  const feed = await follow(server.url, '?after=1&limit=3', { 'last-event-id': '7' });
  await feed.ended;
  expect(feed.ids()).toEqual([8, 9, 10]);
});

test('waits for a position that the log has not reached', async () => {
  const head = await server.api.head();
  const feed = await follow(server.url, `?after=${head + 1}&limit=1`);
  for (const id of ['skipped', 'seen']) await server.api.post('/accounts', account(id));
  await feed.ended;
  expect(feed.ids()).toEqual([head + 2]);
});

test.each([
  ['after', '?after=-1', {}],
  ['after', '?after=1&after=2', {}],
  ['newestFirst', '?newestFirst=true', {}],
  ['__proto__', '?__proto__=1', {}],
  ['Last-Event-ID', '', { 'last-event-id': 'seven' }],
])('refuses a bad %s before it starts', async (field, query, headers) => {
  const { body } = await server.api.call('GET', `/events/live${query}`, undefined, headers);
  expect(body).toMatchObject({ code: 'VALIDATION_FAILED', errors: [{ field }] });
});

test('answers HEAD and is done', async () => {
  expect(await rawRequest(server.url, 'HEAD /v1/events/live HTTP/1.1', 'Host: localhost')).toMatchObject({
    status: 200,
    type: 'text/event-stream',
  });
});

describe('on a second server of the same book', () => {
  let second: Server;
  beforeAll(async () => {
    second = await startServer({
      data: server.data,
      env: { DAYBOOK_FEED_LIMIT: '2', DAYBOOK_HEARTBEAT_SECONDS: '1' },
    });
  });

  test("sees the first one's writes, beats while quiet, and is bounded in number", async () => {
    const after = `?after=${await server.api.head()}`;
    const [feed, quiet] = [await follow(second.url, after), await follow(second.url, '?type=Nothing')];
    await server.api.post('/accounts', account('elsewhere'));
    expect(await feed.events(1)).toMatchObject([{ data: { accountId: 'elsewhere' } }]);
    await eventually(() => quiet.text().startsWith(': heartbeat\n\n'), 'a heartbeat');

    expect(await second.api.call('GET', '/events/live')).toMatchObject({
      status: 429,
      headers: { 'retry-after': '1' },
      body: { code: 'OVERLOADED', detail: expect.stringContaining('2 live feeds') },
    });
    quiet.leave();
    await eventually(() => follow(second.url, after).catch(() => undefined), 'the place to be free');
  });
});

test('a large answer comes in parts, and says the same as its items one by one', async () => {
  const { api, url } = server;
  const metadata = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`k"${n}`, 'ż😀\n'.repeat(500)]));
  const after = await api.head();
  for (let n = 0; n < 6; n++) await api.post('/accounts', { ...account(`large${n}`), metadata });
  const response = await fetch(`${url}/v1/events?after=${after}`);
  expect([response.headers.get('transfer-encoding'), response.headers.get('content-type')]).toEqual([
    'chunked',
    'application/json; charset=utf-8',
  ]);
  expect(await response.json()).toEqual({
    items: await api.all(`/events?after=${after}&limit=1`),
    next: null,
  });
  expect((await fetch(`${url}/v1/events?after=${after}`, { method: 'HEAD' })).status).toBe(200);
});
