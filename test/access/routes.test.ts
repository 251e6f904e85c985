import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCOPES } from '@daybook/contract';
import { formatKeys, hashOf } from '../../apps/server/access/keys';
import { OPERATIONS } from '../../apps/server/http/operations';
import { account, bearer } from '../http/fixtures';
import { type Book, openBook } from '../support/book';
import { step } from '../support/client';
import { scratchFolder } from '../support/scratch';

/** Opening a route takes a change here as well as in the server. */
const PUBLIC = [
  /^\/health\/(live|ready)$/,
  /^\/openapi\.json$/,
  /^\/docs(\/|\/\*|\/index\.html|\/swagger-ui-init\.js)?$/,
  /^\/(index\.html|favicon\.svg|assets\/.+)?$/,
];

/** Each key's secret is its name. */
const KEYS = [
  { name: 'none', scopes: [] },
  ...SCOPES.map((scope) => ({ name: `only-${scope}`, scopes: [scope] })),
  ...SCOPES.map((scope) => ({ name: `all-but-${scope}`, scopes: SCOPES.filter((other) => other !== scope) })),
  ...OPERATIONS.map(({ name, scopes }) => ({ name: `for-${name}`, scopes })),
];

const routes: { method: string; url: string }[] = [];
let book: Book;

beforeAll(async () => {
  const apiKeysFile = join(scratchFolder(), 'keys.json');
  writeFileSync(apiKeysFile, formatKeys(KEYS.map((key) => ({ ...key, hash: hashOf(key.name) }))));
  const watch = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) =>
      routes.push(...[method].flat().map((one) => ({ method: one, url }))),
    );
  subscribe('fastify.initialization', watch);
  book = await openBook({ apiKey: 'everything', apiKeysFile });
  unsubscribe('fastify.initialization', watch);
  book.app.getHttpAdapter().get('/added-later', (_request, reply) => reply.send('open'));
  await book.app.getHttpAdapter().getInstance().ready();
});

const ask = (method: string, url: string, headers = {}) =>
  book.api.transport(method, url.replace(/:\w+|\{\w+\}|\*/g, 'x'), undefined, headers);

test('every route that Fastify has needs a key, but for the public few', async () => {
  expect(routes.length).toBeGreaterThan(OPERATIONS.length);
  expect(routes).toContainEqual({ method: 'GET', url: '/added-later' });
  for (const { method, url } of routes) {
    const open = ['GET', 'HEAD'].includes(method) && PUBLIC.some((pattern) => pattern.test(url));
    for (const headers of [{}, bearer('wrong')]) {
      const { status } = await ask(method, url, headers);
      expect({ method, url, open: status !== 401 }).toEqual({ method, url, open });
    }
  }
});

test('a key without scopes gets nothing under /v1 but its own empty list of them', async () => {
  for (const { method, url } of routes.filter(
    ({ url }) => url.startsWith('/v1/') && !['/v1/commands', '/v1/access'].includes(url),
  )) {
    expect({ method, url, ...(await ask(method, url, bearer('none'))) }).toMatchObject({
      method,
      url,
      status: 403,
    });
  }
});

test.each(OPERATIONS.filter(({ scopes }) => scopes.length > 0))(
  '$name needs its scopes and no others',
  async (operation) => {
    const { name, method, path, scopes, query } = operation;
    for (const scope of scopes) {
      const headers = bearer(`all-but-${scope}`);
      const refusal = { code: 'FORBIDDEN', detail: expect.stringContaining(scope) };
      expect((await ask(method, `/v1${path}`, headers)).body).toMatchObject(refusal);
      if (!query)
        expect(
          (await book.api.call('POST', '/commands', { commands: [step(name, {})] }, headers)).body,
        ).toMatchObject(refusal);
    }
    expect([401, 403, 500]).not.toContain((await ask(method, `/v1${path}`, bearer(`for-${name}`))).status);
    expect(scopes.some((scope) => scope.endsWith(':write'))).toBe(!query);
  },
);

test.each([
  '/%761/accounts',
  '/docs/../v1/accounts',
  '/assets/../v1/accounts',
  '//v1/accounts',
  '/v1/accounts?/health/live',
])('the spelling %s opens nothing', async (url) => expect((await ask('GET', url)).status).toBe(401));

test('a missing key is explained, before the body is looked at', async () => {
  const answer = await book.api.call('POST', '/accounts', '{ broken', { authorization: 'Basic everything' });
  expect(answer).toMatchObject({
    headers: { 'www-authenticate': 'Bearer', 'content-type': expect.stringContaining('problem+json') },
    body: { status: 401, code: 'UNAUTHENTICATED' },
  });
});

test('one forbidden command stops a whole batch, atomic or not', async () => {
  const other = OPERATIONS.find(({ query, scopes }) => !query && scopes[0] === 'inventory:write')!;
  for (const atomic of [true, false]) {
    const commands = [step('OpenAccount', account('half')), step(other.name, {})];
    const { body } = await book.api.call(
      'POST',
      '/commands',
      { atomic, commands },
      bearer('only-accounting:write'),
    );
    expect(body).toMatchObject({ code: 'FORBIDDEN', index: 1 });
  }
  expect(await book.api.outcome('GET', '/accounts/half', undefined, bearer('everything'))).toBe('NOT_FOUND');
});

test("a key's name is the actor, and has idempotency keys of its own", async () => {
  for (const [secret, id] of [
    ['everything', 'first'],
    ['only-accounting:write', 'second'],
  ])
    await book.api.post('/accounts', account(id), { ...bearer(secret), 'idempotency-key': 'shared' });
  const { items } = await book.api.ok('GET', '/events?type=AccountOpened', undefined, bearer('only-audit'));
  expect(items.map(({ metadata }) => metadata.actor)).toEqual(['api-key', 'only-accounting:write']);
});

test('health gives details, and metrics answer, to any key and to nobody else', async () => {
  expect((await ask('GET', '/health/ready')).body).toEqual({ status: 'ready' });
  expect((await ask('GET', '/health/ready', bearer('wrong'))).body).toEqual({ status: 'ready' });
  expect((await ask('GET', '/health/ready', bearer('none'))).body).toHaveProperty('projections');
  expect((await ask('GET', '/metrics', bearer('none'))).status).toBe(200);
});

test('with a key, any Host and Origin will do', async () => {
  const headers = { ...bearer('everything'), host: 'books.example', origin: 'https://books.example' };
  expect((await ask('GET', '/v1/accounts', headers)).status).toBe(200);
});
