// For a longer or another search: FUZZ_RUNS=2000 FUZZ_SEED=7 npx jest test/http/bad-input/every-route
import fc from 'fast-check';
import { openBook, type Book } from '../../support/book';
import { fieldsOf } from '@daybook/contract';
import { EventStore } from '@daybook/event-store';
import { ManualClock } from '@daybook/kernel';
import { type Operation, OPERATIONS } from '../../../apps/server/http/operations';
import type { Answer } from '../../support/client';
import { GOOD_REQUESTS, SHOP, shopFor } from './shop';
import { goodInputs, requestOf, spoiledInput } from './spoil';
import { anyValue, written } from './values';

const numRuns = Number(process.env.FUZZ_RUNS ?? 24);
const seed = Number(process.env.FUZZ_SEED ?? 1);
// The timeout makes a hang a failure with its input; it times nothing.
const SEARCH = { numRuns, seed, timeout: 60_000, endOnFailure: true };
jest.setTimeout(120_000 + numRuns * 200);

const clock = new ManualClock('2024-06-01');
let book: Book;
let shop = 0;

async function openShop(commands: readonly object[] = SHOP) {
  await book.api.post('/commands', JSON.stringify({ commands }).replaceAll('§', String(++shop)));
}

beforeAll(async () => {
  book = await openBook({ clock });
});

/** Whatever is sent: a success or a coded refusal, and only a command's success may change the log. */
async function send(operation: Operation, url: string, body?: string, headers = {}): Promise<Answer> {
  const { method, query } = operation;
  const log = book.app.get(EventStore);
  const before = await log.head();
  const answer = await book.api.call(method, url, body, headers);
  const wrote = (await log.head()) !== before;
  if (answer.status >= 300) {
    expect(answer.body).toMatchObject({
      status: answer.status,
      code: expect.stringMatching(/^[A-Z_]+$/),
      detail: expect.any(String),
    });
    expect([400, 404, 409, 413, 422]).toContain(answer.status);
    expect(answer.headers['content-type']).toContain('application/problem+json');
  }
  if (answer.status >= 300 || query) expect(wrote).toBe(false);
  // The next request should meet the shop as it was.
  if (wrote) await openShop(shopFor(goodInputs(operation)));
  return answer;
}

function sendInput(operation: Operation, input: object) {
  const { url, body } = requestOf(operation, input, shop);
  return send(operation, url, body);
}

/** An odd value that was accepted must not trip a projector or a view later. */
async function expectListsToWork() {
  for (const { path, dto } of OPERATIONS.filter(
    (one) => one.method === 'GET' && one.pathFields.length === 0 && !GOOD_REQUESTS[one.name],
  )) {
    const first = fieldsOf(dto).has('cursor') ? `${path}?limit=1000` : path;
    let { next } = await book.api.get(first);
    while (next) ({ next } = await book.api.get(`${first}&cursor=${next}`));
  }
}

describe.each(OPERATIONS)('$name', (operation) => {
  // A query changes nothing, so all of them share one shop.
  if (!operation.query || operation === OPERATIONS.find(({ query }) => query)) beforeAll(() => openShop());

  test('takes the good requests that the others are made from', async () => {
    for (const input of goodInputs(operation)) {
      const { status, body } = await sendInput(operation, input);
      expect({ input, refusal: status < 300 ? undefined : body }).toEqual({ input });
    }
  });

  test('survives spoiled fields', async () => {
    await fc.assert(
      fc.asyncProperty(spoiledInput(operation), async (input) => void (await sendInput(operation, input))),
      SEARCH,
    );
  });

  test('survives a spoiled body, query string or header', async () => {
    const [good] = goodInputs(operation);
    const junk = fc.oneof(
      fc.string(),
      fc.constantFrom(
        '%',
        '%ff=%00',
        'a[b]=1',
        '=',
        'limit=1&limit=2',
        'consistency=',
        'consistency=strong&consistency=eventual',
      ),
    );
    const spoiling = fc.oneof(
      fc.record({ body: fc.oneof(anyValue.map(written), junk) }),
      fc.record({ cutAt: fc.nat(60) }),
      fc.record({ query: junk }),
      fc.record({
        headers: fc.dictionary(
          fc.constantFrom('idempotency-key', 'content-type', 'x-correlation-id'),
          fc.oneof(junk, fc.constant('k'.repeat(300))),
          { minKeys: 1 },
        ),
      }),
    );
    await fc.assert(
      fc.asyncProperty(spoiling, async ({ body, cutAt, query, headers }) => {
        const request = requestOf(operation, good, shop);
        const url = query === undefined ? request.url : `${request.url.split('?')[0]}?${query}`;
        await send(operation, url, body ?? request.body?.slice(0, cutAt), headers);
      }),
      { ...SEARCH, numRuns: Math.ceil(numRuns / 4) },
    );
  });
});

test('after all that, time can pass, and no prototype has changed', async () => {
  clock.set('2100-01-01');
  await expectListsToWork();
  expect(Object.keys(Object.prototype)).toEqual([]);
});
