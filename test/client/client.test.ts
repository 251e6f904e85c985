import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Client, type ClientProblem, createClient } from '@daybook/client';
import { methodNameOf } from '@daybook/contract';
import { Decimal, Money } from '@daybook/kernel';
import { OPERATIONS } from '../../apps/server/http/operations';
import { SHOP } from '../http/bad-input/shop';
import { goodInputs } from '../http/bad-input/spoil';
import { balances, openAccounts, payment } from '../support/accounts';
import { type Book, openBook } from '../support/book';
import type { Loose } from '../support/client';
import { freePort, ROOT } from '../support/process';
import { afterFile, eventually } from '../support/scratch';

type Mishap = (incoming: IncomingMessage, outgoing: ServerResponse) => void;

let book: Book;
let url: string;
let daybook: Client;
/** What the proxy does to the next requests, instead of passing them on. */
let mishaps: Mishap[];
let seen: { key: unknown; outgoing: ServerResponse }[];

function forward(incoming: IncomingMessage, onAnswer: (answer: IncomingMessage) => void) {
  const { port } = book.app.getHttpServer().address() as AddressInfo;
  const { url: path, method, headers } = incoming;
  const upstream = request({ host: '127.0.0.1', port, path, method, headers, agent: false }, onAnswer);
  incoming.pipe(upstream).on('error', () => undefined);
  return upstream;
}

const pass: Mishap = (incoming, outgoing) => {
  const upstream = forward(incoming, (answer) => {
    outgoing.writeHead(answer.statusCode!, answer.headers).flushHeaders();
    answer.pipe(outgoing);
  });
  outgoing.on('close', () => upstream.destroy());
};
const loseAnswer: Mishap = (incoming, outgoing) => void forward(incoming, () => outgoing.destroy());
const silence: Mishap = () => undefined;
const answerWith =
  (status: number, code?: string): Mishap =>
  (_, outgoing) =>
    outgoing
      .writeHead(status, { 'content-type': code ? 'application/problem+json' : 'text/html', location: '/' })
      .end(code ? JSON.stringify({ status, code, detail: '' }) : '<html>');

beforeAll(async () => {
  book = await openBook();
  await book.app.listen(0, '127.0.0.1');
  const proxy = createServer((incoming, outgoing) => {
    seen.push({ key: incoming.headers['idempotency-key'], outgoing });
    (mishaps.shift() ?? pass)(incoming, outgoing);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  afterFile(() => proxy.close().closeAllConnections());
  url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  daybook = createClient({ url });
  await openAccounts(book.api, { from: {}, to: {}, 'A/B ż?#%$&': { metadata: { 'a.b': 'x&y=1' } } });
});
beforeEach(() => void ([mishaps, seen] = [[], []]));

const errorOf = async (answer: Promise<Loose>): Promise<ClientProblem> => (await answer).error;

test('it has a method for every operation, which takes what the facade takes', async () => {
  let shop = 0;
  const numbered = (value: unknown) => JSON.parse(JSON.stringify(value).replaceAll('§', String(shop)));
  for (const operation of OPERATIONS) {
    if (!operation.query || shop === 0)
      (await daybook.batch({ commands: (shop++, numbered(SHOP)) })).orThrow();
    const result = await daybook[methodNameOf(operation.name)](numbered(goodInputs(operation)[0]));
    expect([operation.name, result.error]).toEqual([operation.name, undefined]);
  }
});

test('ids, filters and values in code arrive as they were meant', async () => {
  const accountId = 'A/B ż?#%$&';
  const appliesAt = new Date('2024-03-01T00:00:00+01:00');
  const sent = await daybook.transfer(
    { from: 'from', to: accountId, amount: Money.of('1.5', 'PLN'), appliesAt },
    { idempotencyKey: 'żółw' },
  );
  const again = await daybook.batch({
    commands: [
      {
        command: 'Transfer',
        body: {
          from: 'from',
          to: accountId,
          amount: { amount: new Decimal('1.50'), currency: 'pln' },
          appliesAt,
        },
        idempotencyKey: 'żółw',
      },
    ],
  });
  expect(again.orThrow().results).toEqual([{ ok: true, value: sent.orThrow() }]);
  expect((await daybook.getBalance({ accountId, asOf: appliesAt })).orThrow().balance.amount).toBe('1.50');
  const found = await daybook.listAccounts(
    { metadata: { 'a.b': 'x&y=1' }, newestFirst: true },
    { consistency: 'eventual' },
  );
  expect(found.orThrow().items.map(({ id }) => id)).toEqual([accountId]);
});

test('what a URL or JSON would quietly change is refused', async () => {
  for (const accountId of ['', '.', '..', '\ud800', undefined as never])
    expect(await errorOf(daybook.getAccount({ accountId }))).toMatchObject({
      errors: [{ field: 'accountId' }],
    });
  expect((await errorOf(daybook.transfer(payment('from', 'to', 1), { idempotencyKey: 'a\nb' }))).code).toBe(
    'VALIDATION_FAILED',
  );
  expect(seen).toEqual([]);
  expect(await errorOf(daybook.updateAccount({ accountId: 'to', minBalance: NaN }))).toMatchObject({
    errors: [{ field: 'minBalance' }],
  });
  const appliesAt = new Date('soon');
  expect(await errorOf(daybook.transfer({ ...payment('from', 'to', 1), appliesAt }))).toMatchObject({
    errors: [{ field: 'appliesAt' }],
  });
});

test('a command is retried under one key, and applied once', async () => {
  mishaps = [loseAnswer, answerWith(429, 'OVERLOADED'), answerWith(502)];
  expect((await daybook.transfer(payment('from', 'to', 7))).ok).toBe(true);
  expect([seen.length, new Set(seen.map(({ key }) => key)).size, await balances(book.api, 'to')]).toEqual([
    4,
    1,
    ['7.00'],
  ]);
  await daybook.transfer(payment('from', 'to', 7));
  expect(await balances(book.api, 'to')).toEqual(['14.00']);
});

test('retries end, and say whether the command may have been applied', async () => {
  const { transfer, listAccounts } = createClient({ url, retries: 1 });
  mishaps = [answerWith(503, 'STORE_UNAVAILABLE'), answerWith(503, 'STORE_UNAVAILABLE')];
  expect((await errorOf(transfer(payment('from', 'to', 1)))).code).toBe('STORE_UNAVAILABLE');
  mishaps = [loseAnswer, answerWith(429, 'OVERLOADED')];
  expect(await errorOf(transfer(payment('from', 'to', 1)))).toMatchObject({
    code: 'OUTCOME_UNKNOWN',
    idempotencyKey: seen[2].key,
  });
  mishaps = [answerWith(302)];
  expect(await errorOf(listAccounts())).toMatchObject({ code: 'UNREACHABLE', status: 302 });
  expect(await errorOf(transfer(payment('from', 'nobody', 1)))).toMatchObject({
    code: 'NOT_FOUND',
    status: 404,
  });
  expect(seen).toHaveLength(6);
});

test.each([
  ['OUTCOME_UNKNOWN', "a proxy's 524", [answerWith(524)]],
  ['OUTCOME_UNKNOWN', "a lost answer and a proxy's 404", [loseAnswer, answerWith(404)]],
  ['OUTCOME_UNKNOWN', 'a lost answer and a revoked key', [loseAnswer, answerWith(401, 'UNAUTHENTICATED')]],
  ['NOT_FOUND', 'a lost answer and a refusal', [loseAnswer]],
  ['UNREACHABLE', "a proxy's 413", [answerWith(413)]],
])('a command is %s after %s', async (code, _, planned) => {
  mishaps = planned;
  expect((await errorOf(daybook.transfer(payment('from', 'nobody', 1)))).code).toBe(code);
});

test('a server that is away or silent is a refusal, and only an abort is a rejection', async () => {
  const away = createClient({ url: `http://127.0.0.1:${await freePort()}`, retries: 0 });
  expect((await errorOf(away.listAccounts())).code).toBe('UNREACHABLE');
  mishaps = [silence, silence];
  expect((await errorOf(createClient({ url, retries: 0, timeoutMs: 500 }).listAccounts())).detail).toContain(
    'too long',
  );
  await expect(daybook.listAccounts({}, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('pages are asked for only as they are needed, and a refusal is thrown', async () => {
  const ids = [];
  for await (const { id } of daybook.each(daybook.listAccounts, { limit: 2 })) if (ids.push(id) === 3) break;
  expect([ids, seen.length]).toEqual([['from', 'to', 'A/B ż?#%$&'], 2]);
  let count = 0;
  for await (const { accounts } of daybook.pages(daybook.getTrialBalance, { limit: 100 }))
    count += accounts.length;
  expect(count).toBe(
    (await book.api.all('/accounts?limit=1000')).filter(({ type }) => type !== 'OFF_BALANCE').length,
  );
  await expect(daybook.each(daybook.listAccounts, { cursor: 'x' }).next()).rejects.toMatchObject({
    code: 'VALIDATION_FAILED',
  });
});

test('the feed goes on after a break, with no event missed or repeated', async () => {
  const [stop, amounts, statuses] = [new AbortController(), [], []];
  const params = { after: await book.api.head(), type: 'AccountCredited' };
  const options = {
    signal: stop.signal,
    onStatus: (problem?: ClientProblem) => statuses.push(problem?.code ?? 'live'),
  };
  const following = (async () => {
    for await (const event of daybook.followEvents(params, options))
      amounts.push((event.data as Loose).amount.amount);
  })();
  await book.api.post('/transfers', payment('from', 'to', 1));
  await eventually(() => amounts.length === 1);
  mishaps = [answerWith(503, 'STORE_UNAVAILABLE')];
  seen[0].outgoing.destroy();
  for (const amount of [2, 3]) await book.api.post('/transfers', payment('from', 'to', amount));
  await eventually(() => amounts.length === 3);
  stop.abort();
  await following;
  expect([amounts, statuses]).toEqual([
    ['1.00', '2.00', '3.00'],
    ['live', 'UNREACHABLE', 'STORE_UNAVAILABLE', 'live'],
  ]);
  await expect(daybook.followEvents({ after: -1 }).next()).rejects.toMatchObject({
    code: 'VALIDATION_FAILED',
  });
});

test('`daybook/client` loads one small library, and none of the server', () => {
  const program = `require('daybook/client'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', program], { cwd: ROOT, encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(
    loaded.filter((file) => !/libs.client|kernel.(result|problem)\.js|eventsource-parser/.test(file)),
  ).toEqual([]);
});
