// For a longer or another search: BOUNDS_RUNS=100 BOUNDS_SEED=7 npx jest test/bounds/every-route
import { BATCH, fieldsOf } from '@daybook/contract';
import { jsonBytes, ManualClock } from '@daybook/kernel';
import fc from 'fast-check';
import { type Operation, OPERATIONS } from '../../apps/server/http/operations';
import { SHOP, shopFor } from '../http/bad-input/shop';
import { goodInputs, requestOf } from '../http/bad-input/spoil';
import { type Book, openBook } from '../support/book';
import { type Answer, type Loose, step } from '../support/client';
import { BULK, BULK_REQUESTS } from './bulk';
import { grown, type Grown, grownInput, longestList, times } from './largest';
import { meterOf } from './meter';

const numRuns = Number(process.env.BOUNDS_RUNS ?? 3);
const seed = Number(process.env.BOUNDS_SEED ?? 1);
jest.setTimeout(300_000 + numRuns * 10_000);

const [KiB, MiB] = [2 ** 10, 2 ** 20];
/** Written out rather than imported, so that raising a limit in the code fails here. */
const BOUNDS = {
  steps: 600_000,
  unpaidArithmetic: 50_000,
  commitBytes: 900 * KiB,
  answerBytes: 32 * MiB,
  /** Without the item that ends it. */
  pageBytes: 16 * MiB,
  logReads: 3000,
  logBytes: 32 * MiB,
  viewReads: 3000,
  viewBytes: 32 * MiB,
};
/** What is refused for its size is sent again with less, to find large inputs that are accepted too. */
const SHARES = [1, 0.4, 0.1];

/** The route that takes back what a command has made. */
const UNDOING: Record<string, (made: Loose) => [path: string, body?: object]> = {
  PostTransaction: ({ id }) => [`/transactions/${encodeURIComponent(id)}/reverse`],
  SplitTransfer: ({ id }) => [`/transactions/${encodeURIComponent(id)}/reverse`],
  HoldFunds: ({ id }) => [`/holds/${encodeURIComponent(id)}/release`],
  LockInventory: ({ id, owner }) => [`/locks/${encodeURIComponent(id)}/release`, { owner }],
  PlaceOrder: ({ id, status }) => [
    `/orders/${encodeURIComponent(id)}/${status === 'OPEN' ? 'cancel' : 'return'}`,
  ],
};

const batch = OPERATIONS.find(({ name }) => name === BATCH)!;
let book: Book;
let metered: ReturnType<typeof meterOf>;
let shop = 0;
let keys = 0;

async function openShop(commands: readonly object[] = SHOP) {
  await book.api.post('/commands', JSON.stringify({ commands }).replaceAll('§', String(++shop)));
}

/** Lets the projectors finish, whose reads are not those of the next request. It fails if one is stuck. */
async function settle() {
  for (const path of ['/periods', '/locations?limit=1', '/quotes?limit=1', '/taxes?limit=1'])
    while ((await book.api.call('GET', path)).body.code === 'READ_MODEL_BEHIND')
      expect((await book.api.transport('GET', '/health/ready', undefined, {})).body.status).toBe('ready');
}

beforeAll(async () => {
  book = await openBook({ clock: new ManualClock('2024-06-01') });
  for (const commands of BULK) await book.api.post('/commands', { commands });
  metered = meterOf(book);
});

/** With a key, since keeping the answer is work too. */
async function withinBounds(what: unknown, method: string, url: string, body?: unknown): Promise<Answer> {
  const headers = { 'idempotency-key': `key${++keys}` };
  const [answer, counts] = await metered(() => book.api.call(method, url, body, headers));
  const answerBytes = Number(answer.headers['content-length'] ?? jsonBytes(answer.body));
  const items: unknown[] = 'next' in answer.body ? Object.values(answer.body).find(Array.isArray)! : [];
  const pageBytes = items.slice(0, -1).reduce<number>((sum, item) => sum + jsonBytes(item), 0);
  const passed = Object.entries({ ...counts, answerBytes, pageBytes }).filter(
    ([name, count]) => count > BOUNDS[name],
  );
  expect({ what, passed, failure: answer.status >= 500 && answer.body }).toEqual({
    what,
    passed: [],
    failure: false,
  });
  return answer;
}

async function sendLargest(operation: Operation, { paths, at }: Grown, reopened: readonly object[]) {
  for (const share of paths.length > 0 ? SHARES : [1]) {
    const { url, body } = requestOf(operation, at(share), shop);
    const what = [operation.name, ...paths, share];
    const answer = await withinBounds(what, operation.method, url, body);
    if (answer.status === 413) continue;
    if (answer.status >= 300 || operation.query) return;
    const undoing = UNDOING[operation.name]?.(answer.body);
    const undone = undoing && (await withinBounds([...what, 'undone'], 'POST', ...undoing));
    expect({ what, refusal: undone?.status === 413 && undone.body }).toEqual({ what, refusal: false });
    return openShop(reopened);
  }
}

describe.each(OPERATIONS)('$name', (operation) => {
  const goods = [...goodInputs(operation), ...(BULK_REQUESTS[operation.name] ?? [])];
  const reopened = shopFor(goods);

  beforeAll(async () => {
    await openShop();
    if (operation.query) await settle();
  });

  test('stays within the bounds with the largest inputs', async () => {
    const inputs = fc.constantFrom(...goods).chain((good) => grownInput(operation, good));
    const examples = longestList(operation, goods.at(-1)!).map((input): [Grown] => [input]);
    const runs = fieldsOf(operation.dto).size > operation.pathFields.length ? numRuns : 1;
    await fc.assert(
      fc.asyncProperty(inputs, (input) => sendLargest(operation, input, reopened)),
      { examples, numRuns: runs + examples.length, seed, endOnFailure: true },
    );
  });

  if (operation.query || operation === batch) return;

  test('and in the longest batch', async () => {
    const body = JSON.stringify(goods.at(-1));
    const commands = times(Math.min(1000, Math.floor((3 * MiB) / body.length)), (index) =>
      step(operation.name, JSON.parse(body.replaceAll('new§', `new§-${index}`))),
    );
    await sendLargest(batch, grown({ commands }, []), reopened);
  });
});

test('a batch whose commands each have a budget of their own still has one answer', async () => {
  const commands = times(11, () => step('PostTransaction', BULK_REQUESTS.PostTransaction[0]));
  const { body } = await withinBounds('loose', 'POST', '/commands', { atomic: false, commands });
  expect(body.results.at(-1).problem.code).toBe('TOO_LARGE');
});
