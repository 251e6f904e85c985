import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROBLEM_CODES } from '@daybook/contract';
import { ManualClock } from '@daybook/kernel';
import { PROJECTIONS } from '@daybook/projections';
import Ajv from 'ajv/dist/2020';
import { openBook } from '../support/book';
import { OPERATIONS } from '../../apps/server/http/operations';
import type { Client, Loose } from '../support/client';
import { ROOT } from '../support/process';
import { SHOP } from './bad-input/shop';
import { goodInputs, requestOf } from './bad-input/spoil';

let api: Client;
let served: Loose;
const ajv = new Ajv({ strict: false, validateFormats: false, discriminator: false, inlineRefs: false });

beforeAll(async () => {
  ({ api } = await openBook({ clock: new ManualClock('2024-06-01') }));
  served = (await api.transport('GET', '/openapi.json', undefined, {})).body;
  ajv.addSchema({ components: served.components }, 'api');
});

test('it has every operation under its own name, and the live feed', () => {
  for (const { name, method, path } of OPERATIONS)
    expect(served.paths[`/v1${path}`][method.toLowerCase()].operationId).toBe(name);
  const feed = served.paths['/v1/events/live'].get;
  expect(feed.responses[200].content).toHaveProperty(['text/event-stream']);
  expect(feed.parameters.map(({ name }) => name).sort()).toEqual([
    'Last-Event-ID',
    'after',
    'limit',
    'stream',
    'type',
  ]);
});

test('each operation is under the tag of its module', () => {
  const paths = ['orders', 'taxes', 'invoices', 'accounts', 'locks'];
  expect(paths.flatMap((path) => served.paths[`/v1/${path}`].get.tags)).toEqual([
    'orders',
    'orders',
    'orders',
    'accounting',
    'inventory',
  ]);
  expect(served.paths['/v1/orders'].post.tags).toEqual(['orders']);
});

test('every schema that it refers to is in it', () => {
  const named = new Set(JSON.stringify(served).match(/(?<="#\/components\/schemas\/)[^"]+/g));
  expect(named.size).toBeGreaterThan(0);
  expect([...named].filter((name) => !Object.hasOwn(served.components.schemas, name))).toEqual([]);
});

test('a client generator reads it', () => {
  const generator = join(ROOT, 'node_modules/.bin/openapi-typescript');
  const types = execFileSync(generator, {
    input: JSON.stringify(served),
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  expect(types).toContain('command: "Transfer";');
});

/** What is wrong with a value by a schema of the document; null if nothing is. */
function faultsBy(schema: object, value: unknown) {
  const validate = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));
  return validate(value) ? null : { value, errors: validate.errors!.slice(-3) };
}

const named = (name: string) => ({ $ref: `#/components/schemas/${name}` });

test('every answer and every event is as it says', async () => {
  let shop = 0;
  for (const operation of OPERATIONS) {
    for (const input of goodInputs(operation)) {
      if (!operation.query || shop === 0)
        await api.post('/commands', JSON.stringify({ commands: SHOP }).replaceAll('§', String(++shop)));
      const { url, body } = requestOf(operation, input, shop);
      const answer = await api.call(operation.method, url, body);
      expect(faultsBy(answer.status < 300 ? operation.result : named('Problem'), answer.body)).toBeNull();
    }
  }
  expect(faultsBy({ items: named('EventView') }, await api.all('/events?limit=1000'))).toBeNull();
});

test('it names every type of event', () => {
  const types = PROJECTIONS.flatMap(({ events }) => Object.keys(events.types));
  expect(Object.keys(served.components.schemas.EventView.discriminator.mapping).sort()).toEqual(
    [...types, 'IdempotencyKeyUsed'].sort(),
  );
});

test("it knows a batch's commands by name, with their path parameters in their bodies", () => {
  const fits = (command: string, body: object) => faultsBy(named('BatchCommand'), { command, body }) === null;
  const transfer = { from: 'a', to: 'b', amount: { amount: '1', currency: 'EUR' } };
  expect([fits('Transfer', transfer), fits('ReleaseHold', { holdId: 'h' })]).toEqual([true, true]);
  expect([fits('Trasnfer', transfer), fits('Transfer', { frum: 1 }), fits('ReleaseHold', {})]).toEqual([
    false,
    false,
    false,
  ]);
});

test('its codes are those that the source refuses with', () => {
  const source = ['apps/server', 'libs', 'projections']
    .flatMap((root) =>
      readdirSync(join(ROOT, root), { recursive: true }).map((file) => join(ROOT, root, String(file))),
    )
    .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|problem-codes|libs.client/.test(file))
    .map((file) => readFileSync(file, 'utf8'))
    .join('');
  const refused = [...source.matchAll(/(?:refuse\(|code: )\s*'([A-Z_]+)'/g)].map(([, code]) => code);
  expect(refused.filter((code) => !PROBLEM_CODES.includes(code as never))).toEqual([]);
  expect(PROBLEM_CODES.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
