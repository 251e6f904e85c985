import { type Book, openBook } from '../support/book';
import {
  commandsFor,
  define,
  type Definitions,
  fixed,
  over,
  percent,
  ranged,
  table,
  valueOf,
} from './fixtures';

let api: Book['api'];

beforeAll(async () => {
  ({ api } = await openBook());
  await define(api, { one: fixed(1) });
});

const attempt = (definitions: Definitions) =>
  api.outcome('POST', '/commands', { commands: commandsFor(definitions) });
const calculate = (name: string) => api.outcome('POST', `/components/${name}/calculate`, {});
const chain = (prefix: string, length: number, around: (inner: string) => object, core = 'one') =>
  Object.fromEntries(
    Array.from({ length }, (_, i) => [`${prefix}${i + 1}`, around(i === 0 ? core : `${prefix}${i}`)]),
  );

test('TOO_LARGE for a tree past 32 levels, even when a descendant grows later', async () => {
  await define(api, {
    core: { calculator: 'one' },
    ...chain('deep', 31, (inner) => ({ children: [inner] }), 'core'),
  });
  expect(await calculate('deep31')).toBe('accepted');
  expect(await attempt({ deep32: { children: ['deep31'] } })).toBe('TOO_LARGE');
  await define(api, { core: { children: ['one'] } });
  expect([await calculate('deep30'), await calculate('deep31')]).toEqual(['accepted', 'TOO_LARGE']);
});

test('TOO_LARGE for a tree past 1,000 nodes, counted as they are expanded and in the future too', async () => {
  await define(api, { twig: { children: ['one', 'one'] }, wide: { children: Array(333).fill('twig') } });
  expect(await calculate('wide')).toBe('accepted');
  await define(api, { twig: { children: ['one', 'one', 'one'], validity: { from: '2999-01-01' } } });
  expect(await attempt({ wide: { children: Array(333).fill('twig') } })).toBe('TOO_LARGE');
  expect(await api.outcome('POST', '/quotes', { component: 'wide', at: '2999-01-01' })).toBe('TOO_LARGE');
});

test('TOO_LARGE for calculators that nest too deep, fan out too far or read too much', async () => {
  const single = (inner: string) => ranged('x', [[null, null, inner]]);
  expect(await attempt(chain('nest', 32, single))).toBe('TOO_LARGE');
  expect(await attempt(chain('nest', 31, single))).toBe('accepted');
  expect(
    await attempt(
      chain('fan', 30, (inner) =>
        ranged('quantity', [
          [0, 5, inner],
          [5, null, inner],
        ]),
      ),
    ),
  ).toBe('TOO_LARGE');
  const readers = chain('reader', 64, (selector) => ranged(selector, [[null, null, 'one']]));
  const all = ranged(
    'x',
    Object.keys(readers).map((name, i) => [i, i + 1, name]),
  );
  expect(await attempt({ ...readers, all })).toBe('TOO_LARGE');
});

test('TOO_LARGE for more work than one request may take', async () => {
  const long = table(
    Array.from({ length: 1000 }, (_, i) => [i + 1, 1]),
    { interpretation: 'MARGINAL' },
  );
  await define(api, { long });
  const simulate = (count: number, interpretation: string) =>
    api.outcome('POST', '/calculators/long/simulate', {
      points: Array(count).fill({ quantity: 1000 }),
      interpretation,
    });
  expect([
    await simulate(1000, 'MARGINAL'),
    await simulate(100, 'TOTAL'),
    await simulate(200, 'TOTAL'),
  ]).toEqual(['accepted', 'accepted', 'TOO_LARGE']);
  expect(await simulate(1001, 'MARGINAL')).toBe('VALIDATION_FAILED');
});

test('the quotes of a batch share one budget', async () => {
  await define(api, { nights: over('one', 'NIGHT'), stay: { calculator: 'nights' } });
  const batch = (count: number, to: string) => {
    const body = { component: 'stay', parameters: { from: '2027-01-01', to } };
    return api.outcome('POST', '/commands', {
      commands: Array(count).fill({ command: 'CreateQuote', body }),
    });
  };
  expect([await batch(200, '2027-02-01'), await batch(200, '2047-01-01')]).toEqual(['accepted', 'TOO_LARGE']);
});

test('a component shows the latest versions that fit a page, and a list of such ends early', async () => {
  const applicability = {
    field: 'code',
    in: Array.from({ length: 800 }, (_, i) => `${i}`.padEnd(1000, 'x')),
  };
  for (let version = 1; version <= 23; version++)
    await define(api, { bulky: { calculator: 'one', applicability } });
  await define(api, { newest: { calculator: 'one' } });
  const { items, next } = await api.get('/components?newestFirst=true');
  expect(items.map(({ name, versionCount, versions }) => [name, versionCount, versions[0].version])).toEqual([
    ['newest', 1, 1],
    ['bulky', 23, 3],
  ]);
  expect((await api.get(`/components?newestFirst=true&limit=1&cursor=${next}`)).items[0].name).toBe('stay');
});

test('TOO_LARGE for a chain of dependencies that grows without end', async () => {
  const rises = chain('rise', 4, () => percent(`1${'0'.repeat(23)}`));
  const dependencies = chain('rise', 4, (inner) => valueOf('baseAmount', inner));
  await define(api, { ...rises, runaway: { children: ['one', ...Object.keys(rises)], dependencies } });
  expect(await calculate('runaway')).toBe('TOO_LARGE');
});
