import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parse } from 'csv-parse/sync';
import { Api } from '../../apps/cli/csv/api';
import { launch, type Server, startServer } from '../support/process';
import { afterFile } from '../support/scratch';
import { balancesOf, exported, exporting, fileWith, imported, importing, open } from './support';

let server: Server;
beforeAll(async () => {
  server = await startServer();
  await Promise.all(['a', 'b', 'c', 'd', 'e'].map((id) => open(server.api, id)));
});

interface Exchange {
  path: string;
  authorization: string | undefined;
  response: ServerResponse;
  /** Hands the request to the real server, and gives a function that sends its answer on. */
  forward(): Promise<() => void>;
}

/** A proxy before the real server. An exchange goes through unless `meddle` says that it has dealt with it. */
async function proxy(meddle: (exchange: Exchange) => unknown) {
  const listener = createServer(async (request, response) => {
    const path = request.url!.replace('/v1', '');
    const body = Buffer.concat(await request.toArray()).toString() || undefined;
    const forward = async () => {
      const answer = await server.api.call(request.method!, path, body);
      return () => respond(response, answer.status, answer.body);
    };
    const { authorization } = request.headers;
    if (!(await meddle({ path, authorization, response, forward }))) (await forward())();
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  afterFile(() => listener.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(listener.address() as AddressInfo).port}` };
}

const respond = (response: ServerResponse, status: number, body: object) =>
  response
    .writeHead(status, { 'content-type': status < 400 ? 'application/json' : 'application/problem+json' })
    .end(JSON.stringify(body));

const transfers = (to: string, count: number) => `from,to,amount\n${`a,${to},1\n`.repeat(count)}`;

test('an import that was killed goes on without doubling anything', async () => {
  const file = transfers('b', 2600);
  let batches = 0;
  const { url } = await proxy(async ({ path, forward }) => {
    if (path !== '/commands' || ++batches < 3) return false;
    await forward();
    return first.stop('SIGKILL');
  });
  const first = launch(['import', 'transactions', fileWith(file), '--url', url]);
  await first.ended;
  expect(await imported(server, 'transactions', file)).toBe('Imported 1850 transactions; 750 already there.');
  expect((await balancesOf(server.api)).b).toBe('2600.00');
});

test('Ctrl-C lets the batch under way finish, and says how far the import got', async () => {
  const file = transfers('e', 600);
  const { url } = await proxy(async ({ path, forward }) => {
    if (path !== '/commands') return false;
    const answer = await forward();
    first.child.kill('SIGINT');
    return setTimeout(answer, 100);
  });
  const first = launch(['import', 'transactions', fileWith(file), '--url', url]);
  expect(await first.ended).toMatchObject({
    code: 130,
    stdout: 'Imported 250 transactions; 0 already there.\n',
    stderr: expect.stringMatching(/interrupted after 250 of 600 steps, before row 252. Running it again/),
  });
  expect(await imported(server, 'transactions', file)).toBe('Imported 350 transactions; 250 already there.');
});

test('an answer that is lost, or a busy server, is met by sending the same again', async () => {
  let tries = 0;
  const flaky = await proxy(async ({ path, response, forward }) => {
    if (path !== '/commands' || ++tries > 2) return false;
    if (tries === 1) return respond(response, 429, { code: 'OVERLOADED', detail: 'Busy.' });
    await forward();
    return response.destroy();
  });
  expect(await imported(flaky, 'transactions', transfers('c', 3))).toBe(
    'Imported 3 transactions; 0 already there.',
  );
  expect([tries, (await balancesOf(server.api)).c]).toEqual([3, '3.00']);
});

test('an export has every page, and keys that first turn up late', async () => {
  await imported(server, 'transactions', 'from,to,amount,metadata.late\na,e,1,5\n');
  const rows = parse(await exported(server, 'transactions'), { columns: true });
  const entries = await server.api.all('/entries?limit=1000');
  expect(rows.length).toBe(entries.length);
  expect(rows.at(-1)).toMatchObject({ accountId: 'e', metadata: '{"late":5}' });
});

test('an export ends quietly, and asks for no more, when its reader goes away', async () => {
  let pages = 0;
  const { url } = await proxy(({ path }) => void (path.startsWith('/transactions') && pages++));
  const { child, ended } = launch(['export', 'journal', '--url', url]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
  expect(pages).toBe(1);
});

test('an export that fails part of the way exits with 1', async () => {
  const { url } = await proxy(
    ({ path, response }) =>
      path.includes('cursor') && respond(response, 500, { code: 'INTERNAL_ERROR', detail: 'Broken.' }),
  );
  expect(await exporting({ url }, 'journal')).toMatchObject({
    code: 1,
    stderr: 'daybook: Broken.\n',
  });
});

test('the address and the key come from the environment, and the file from standard input', async () => {
  const keys = new Set();
  const { url } = await proxy(({ authorization }) => void keys.add(authorization));
  const { child, ended } = launch(['import', 'transactions', '-'], {
    DAYBOOK_URL: url,
    DAYBOOK_API_KEY: 'k3y',
  });
  child.stdin.end(transfers('d', 1));
  expect(await ended).toMatchObject({ code: 0, stdout: 'Imported 1 transaction; 0 already there.\n' });
  expect(keys).toEqual(new Set(['Bearer k3y']));
});

// It comes late, so that the exports above need not read all its entries.
test('a batch that is too large for one commit is halved', async () => {
  // Small rows whose reversal is large.
  const ids = Array.from({ length: 8 }, (_, index) => `wide-${index}`);
  const rows = (id: string, sign: number, reverses = '') =>
    `${id},d,${sign},${reverses}\n${id},e,${-sign},${reverses}\n`.repeat(400);
  const file = [...ids.map((id) => rows(id, 1)), ...ids.map((id) => rows(`un${id}`, -1, id))].join('');
  const codes: number[] = [];
  const watched = await proxy(
    ({ response }) => void response.on('finish', () => codes.push(response.statusCode)),
  );
  expect(await imported(watched, 'transactions', `id,account,amount,reverses\n${file}`)).toMatch(
    /^Imported 16 /,
  );
  expect(codes).toContain(413);
});

test('another program at the address is told from a server that stays busy', async () => {
  const other = await proxy(({ response }) => response.writeHead(404).end());
  expect((await exporting(other, 'journal')).stderr).toBe(
    `daybook: ${other.url} does not answer as Daybook does (status 404).\n`,
  );
  const api = await Api.connect(server.url, undefined);
  expect(() => api.giveUpIfTransient({ code: 'OVERLOADED', detail: 'Busy.', status: 429 })).toThrow(
    `Gave up on ${server.url} after 8 tries: Busy.`,
  );
});

test('a server that is not there is reported at once', async () => {
  await server.stop();
  expect(await importing(server, 'transactions', transfers('b', 1))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(`Cannot reach ${server.url} \\(.+\\). Is --url right`),
  });
});
