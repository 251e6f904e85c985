import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { EventStore, storeUnavailable } from '@daybook/event-store';
import { backup } from '../../apps/cli/audit/backup';
import { restore } from '../../apps/cli/audit/restore';
import { migrate } from '../../apps/cli/migrate/migrate';
import type { ServerOptions } from '../../apps/server/http/http-app';
import { readSettings } from '../../apps/server/settings';
import { retryDelayAfter } from '../../apps/server/webhooks/courier';
import { Sender } from '../../apps/server/webhooks/sender';
import { readEndpoints } from '../../apps/server/webhooks/webhooks-file';
import { type Book, openBook } from '../support/book';
import { money } from '../support/client';
import { EVENTSTORE, newEventStoreBook } from '../support/eventstoredb';
import { describeWithPostgres, newPostgresBook } from '../support/postgres';
import { daybook, startServer } from '../support/process';
import { eventually, scratchFolder } from '../support/scratch';
import { fileOf, newSecret, startReceiver } from './receiver';

const opened: Book[] = [];
afterEach(() => Promise.all(opened.splice(0).map((book) => book.close())));

const account = (id: string) => ({ id, name: `Żółw ${id}`, type: 'ASSET', currency: 'PLN' });

async function serve(webhooks: object[], options: ServerOptions = {}) {
  const book = await openBook({ ...options, webhooksFile: fileOf({ webhooks }) });
  opened.push(book);
  return {
    ...book,
    open: (id: string) => book.api.post('/accounts', account(id)),
    health: async () => (await book.app.inject('/health/ready')).json(),
  };
}

function repeat(response: ServerResponse, write: () => unknown) {
  const timer = setInterval(write, 20);
  response.on('close', () => clearInterval(timer));
}

describe('an endpoint', () => {
  test('gets the items of GET /events in order, signed, and only those of its types', async () => {
    const [all, credits] = [await startReceiver('all'), await startReceiver('credits')];
    const { api, open, health } = await serve([
      all.endpoint,
      { ...credits.endpoint, types: ['AccountCredited'] },
    ]);
    for (const id of ['a', 'b']) await open(id);
    for (const amount of [1, 2, 3])
      await api.post('/transfers', { from: 'a', to: 'b', amount: money(amount) });
    await open('c');
    const items = await api.all('/events');
    await eventually(async () => (await health()).webhooks.every(({ lag }: { lag: number }) => lag === 0));
    expect(all.requests.map(({ event }) => event)).toEqual(items);
    expect(credits.requests.map(({ event }) => event)).toEqual(
      items.filter(({ type }) => type === 'AccountCredited'),
    );
    expect(new Set(all.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(items.length);
  });

  test('starts where the log stood when it was first configured, even on an empty book', async () => {
    const [early, late] = [await startReceiver('early'), await startReceiver('__proto__')];
    const { data, close } = await serve([early.endpoint]);
    await close();
    const without = await serve([], { data });
    await without.open('a');
    await without.close();

    const both = await serve([early.endpoint, late.endpoint], { data });
    await both.open('b');
    expect([await early.positions(2), await late.positions(1)]).toEqual([[1, 2], [2]]);
    await both.close();
    await (await serve([early.endpoint, late.endpoint], { data })).open('c');
    expect([await early.positions(3), await late.positions(2)]).toEqual([
      [1, 2, 3],
      [2, 3],
    ]);
  });

  test('that fails or redirects is retried ever more slowly, across a restart, and holds up nothing else', async () => {
    const [failing, well] = [await startReceiver('failing'), await startReceiver('well')];
    failing.answer = (response) => {
      const status = [307, 500][failing.requests.length - 1] ?? 200;
      response.writeHead(status, { location: '/elsewhere' }).end();
    };
    const first = await serve([failing.endpoint, well.endpoint]);
    for (const id of ['a', 'b']) await first.open(id);
    expect(await well.positions(2)).toEqual([1, 2]);
    await eventually(async () => (await first.health()).webhooks[0].failures === 2);
    expect(await first.health()).toMatchObject({
      status: 'ready',
      webhooks: [
        { name: 'failing', position: 0, lag: 2, error: 'it answered 500' },
        { name: 'well', position: 2, lag: 0, failures: 0, retryAt: null, error: null },
      ],
    });
    const metrics = (await first.app.inject('/metrics')).body;
    expect(metrics).toContain('daybook_webhook_lag_events{webhook="failing"} 2');
    expect(metrics).toContain('daybook_webhook_failures{webhook="failing"} 2');
    await first.close();

    const second = await serve([failing.endpoint, well.endpoint], { data: first.data });
    expect(await failing.positions(4)).toEqual([1, 1, 1, 2]);
    const [one, two, three] = failing.requests;
    expect(two.at - one.at).toBeGreaterThanOrEqual(1000);
    expect(three.at - two.at).toBeGreaterThanOrEqual(2000);
    expect(three.headers['webhook-id']).toBe(one.headers['webhook-id']);
    expect(new Set(failing.requests.map(({ url }) => url))).toEqual(new Set(['/hook']));
    await eventually(async () => (await second.health()).webhooks[0].lag === 0);
    expect((await second.health()).webhooks[0]).toMatchObject({ failures: 0, error: null });
    expect([1, 2, 3, 13, 5000].map(retryDelayAfter)).toEqual([1000, 2000, 4000, 3_600_000, 3_600_000]);
  });

  test('whose URL was changed keeps its place, but not its wait', async () => {
    const [old, moved] = [await startReceiver('shop'), await startReceiver('shop')];
    old.answerWith(404);
    const first = await serve([old.endpoint]);
    await first.open('a');
    await eventually(async () => (await first.health()).webhooks[0].failures > 0);
    await first.close();
    moved.answer = () => undefined;
    const second = await serve([moved.endpoint], { data: first.data });
    expect((await second.health()).webhooks[0]).toMatchObject({ failures: 0, retryAt: null });
    expect(await moved.positions(1)).toEqual([1]);
    // It never answers, and cannot keep the server from stopping.
    await second.close();
  });

  const TIMED_OUT = 'no answer within 0.3 s';

  test.each<[string, (out: ServerResponse) => unknown, unknown]>([
    ['is silent', () => undefined, TIMED_OUT],
    ['only says that it is working', (out) => repeat(out, () => out.writeProcessing()), TIMED_OUT],
    ['hangs up', (out) => out.destroy(), 'ECONNRESET'],
    [
      'switches protocols',
      (out) => out.writeHead(101, { connection: 'upgrade', upgrade: 'x' }).end(),
      expect.any(String),
    ],
    ['answers without end', (out) => repeat(out, () => out.write(Buffer.alloc(50_000))), undefined],
    ['answers drop by drop', (out) => repeat(out, () => out.write('.')), undefined],
  ])('that %s is not waited for', async (_, answer, reason) => {
    const receiver = await startReceiver('odd');
    receiver.answer = answer;
    const [endpoint] = readEndpoints(fileOf({ webhooks: [receiver.endpoint] }));
    const sender = new Sender(endpoint, 'main', reason === TIMED_OUT ? 300 : undefined);
    expect(await sender.send({ position: 1, recordedAt: '2024-01-01T00:00:00.000Z' } as never)).toEqual(
      reason,
    );
    sender.close();
  });
});

describe('a book that is', () => {
  const at = (data: string) => ({ ...readSettings({ data }), threads: false });
  beforeAll(() => {
    jest.spyOn(console, 'log').mockReturnValue();
    jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  });
  afterAll(() => void jest.restoreAllMocks());

  test('restored still delivers what was waiting at its backup', async () => {
    const receiver = await startReceiver('shop');
    const first = await serve([receiver.endpoint]);
    await first.open('a');
    await receiver.positions(1);
    await first.close();
    await (await serve([], { data: first.data })).open('b');
    const [data, file] = [scratchFolder(), join(scratchFolder(), 'backup')];
    await backup(at(first.data), file);
    await restore(at(data), file);
    await (await serve([receiver.endpoint], { data })).open('c');
    await eventually(() => receiver.requests.at(-1)?.event.position === 3);
    expect(await receiver.positions(1)).toEqual([1, 2, 3]);
  });

  test('migrated again goes on from its latest progress', async () => {
    const receiver = await startReceiver('shop');
    const [from, to] = [scratchFolder(), scratchFolder()];
    for (const [delivered, id] of ['a', 'b'].entries()) {
      const source = await serve([receiver.endpoint], { data: from });
      await source.open(id);
      await receiver.positions(delivered + 1);
      await source.close();
      await migrate(at(from), at(to));
    }
    await (await serve([receiver.endpoint], { data: to })).open('c');
    expect(await receiver.positions(3)).toEqual([1, 2, 3]);
  });
});

async function oneDeliversAndAnotherGoesOn(book: ServerOptions) {
  const receiver = await startReceiver('shop');
  const first = await serve([receiver.endpoint], book);
  await first.open('a');
  await receiver.positions(1);
  const second = await serve([receiver.endpoint], book);
  await second.open('b');
  await first.open('c');
  await eventually(async () => (await second.health()).webhooks[0].position === 3);
  await first.close();
  await second.open('d');
  expect(await receiver.positions(4)).toEqual([1, 2, 3, 4]);
}

describeWithPostgres('of several servers on PostgreSQL', () => {
  test('one delivers, and another goes on where it stopped', () =>
    oneDeliversAndAnotherGoesOn(newPostgresBook()));
});

describe('of several servers', () => {
  test.each<[string, () => Promise<ServerOptions>]>([
    ['SQLite', async () => ({ data: scratchFolder() })],
    [EVENTSTORE, newEventStoreBook],
  ])('on %s one delivers, and another goes on where it stopped', async (_, newBook) =>
    oneDeliversAndAnotherGoesOn(await newBook()),
  );

  test('one that cannot keep its place falls silent before the next takes over', async () => {
    const receiver = await startReceiver('shop');
    const from = (server: string) => [{ ...receiver.endpoint, url: `${receiver.endpoint.url}?${server}` }];
    const first = await serve(from('first'));
    await first.open('a');
    const second = await serve(from('second'), { data: first.data });
    await eventually(async () => (await second.health()).webhooks[0].position === 1);
    jest.spyOn(first.app.get(EventStore), 'loadRegister').mockRejectedValue(storeUnavailable('cut off'));
    await eventually(async () => (await first.health()).webhooks[0].error?.includes('cut off'));
    await first.open('b');
    // What the first delivered but could not save comes again.
    await eventually(() => receiver.requests.at(-1)?.url === '/hook?second');
    await first.open('c');
    await eventually(async () => (await second.health()).webhooks[0].position === 3);
    const senders = receiver.requests.filter(({ event }) => event.position === 3).map(({ url }) => url);
    expect(senders).toEqual(['/hook?second']);
  });
});

describe('the file', () => {
  const secret = newSecret();
  const good = { name: 'shop', url: 'https://user:s3cret@127.0.0.1/s3cret', secret };

  test.each([
    [`{"webhooks": [{"secret": ${secret}}]}`, 'it is not JSON'],
    [[good], 'must be an object'],
    [{ webhooks: [{ ...good, url: 'ftp://user:s3cret@127.0.0.1' }] }, 'webhooks[0].url must be an http'],
    [{ webhooks: [{ ...good, url: secret }] }, 'webhooks[0].url must be an http'],
    [{ webhooks: [{ ...good, secret: 's3cret!' }] }, 'webhooks[0].secret must be "whsec_" and then base64'],
    [{ webhooks: [{ ...good, secret: 'whsec_' }] }, 'webhooks[0].secret must be'],
    [{ webhooks: [{ ...good, types: [secret] }] }, 'webhooks[0].types[0] is not a type of event'],
    [{ webhooks: [{ ...good, types: [] }] }, 'webhooks[0].types must have at least 1'],
    [{ webhooks: [{ ...good, [secret]: 1 }] }, 'is not a known field'],
    [{ webhooks: [good, good] }, 'webhooks[1].name is that of an earlier endpoint'],
  ])('is refused without showing a secret (%#)', async (content, message) => {
    const error = await openBook({ webhooksFile: fileOf(content) }).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(inspect(error)).not.toMatch(/s3cret/);
    expect(inspect(error)).not.toContain(secret.slice(6, 16));
  });

  test('that cannot be read stops the start', async () => {
    const env = { DAYBOOK_WEBHOOKS_FILE: JSON.stringify({ webhooks: [{ secret: 's3cret' }] }) };
    const { code, stderr } = await daybook(['serve', '--port', '0', '--data', scratchFolder()], env);
    expect([code, stderr.trim()]).toEqual([
      1,
      expect.stringMatching(/DAYBOOK_WEBHOOKS_FILE.*read \(ENOENT\)\.$/),
    ]);
    expect(stderr).not.toContain('s3cret');
  });
});

test('a killed server leaves its back-off and its backlog to the next, and logs no secret', async () => {
  const receiver = await startReceiver('shop');
  receiver.answerWith(503);
  const { url, secret } = receiver.endpoint;
  const webhooks = [{ ...receiver.endpoint, url: `${url.replace('//', '//user:s3cret@')}?token=s3cret` }];
  const env = { DAYBOOK_WEBHOOKS_FILE: fileOf({ webhooks }), DAYBOOK_LOG_LEVEL: 'debug' };
  const first = await startServer({ env });
  for (const id of ['a', 'b']) await first.api.post('/accounts', account(id));
  await receiver.positions(2);
  const { stdout } = await first.stop('SIGKILL');
  expect(stdout).toContain('did not take event 1');
  expect(stdout).not.toContain('s3cret');
  expect(stdout).not.toContain(secret.slice(6));

  const second = await serve(webhooks, { data: first.data });
  expect((await second.health()).webhooks[0].failures).toBeGreaterThan(0);
  const failed = receiver.requests.length;
  receiver.answerWith(200);
  expect((await receiver.positions(failed + 2)).slice(failed)).toEqual([1, 2]);
  expect(receiver.requests[0].headers.authorization).toBe(`Basic ${btoa('user:s3cret')}`);
});
