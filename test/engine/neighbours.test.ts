import { setTimeout as sleep } from 'node:timers/promises';
import { CommandGateway, Engine } from '@daybook/engine';
import { MAX_STEPS, ok } from '@daybook/kernel';
import { balances, openAccounts, payment } from '../support/accounts';
import { step } from '../support/client';
import { gate, openBookWithStores } from '../support/stores';

const transfers = (count: number, more = (_n: number) => ({})) =>
  Array.from({ length: count }, (_, n) => step('Transfer', payment('a', 'b', 1, more(n))));

async function openShop(options = {}) {
  const book = await openBookWithStores(options);
  if (!(await book.log.head())) await openAccounts(book.api, { a: {}, b: {}, c: {}, d: {} });
  const gateway = book.app.get(CommandGateway);
  const small = async () =>
    (await gateway.sendNamed('Transfer', payment('c', 'd', 1), { lane: {} })).orThrow().position;
  return { ...book, gateway, small, engine: book.app.get(Engine) };
}

let shop: Awaited<ReturnType<typeof openShop>>;
beforeAll(async () => {
  shop = await openShop();
});
afterEach(() => jest.restoreAllMocks());

describe('a small command', () => {
  test('goes between the commands of a batch that is not atomic, which keep their order', async () => {
    const head = await shop.log.head();
    const batch = shop.gateway.batch({
      atomic: false,
      commands: transfers(100, (n) => ({ metadata: { n: `order-${n}` } })),
    });
    expect((await shop.small()) - head).toBe(6);
    await batch;
    const posted = await shop.log.readEvents({ after: head, type: 'TransactionPosted', limit: 200 });
    expect(posted.flatMap(({ body }) => /"order-(\d+)"/.exec(body)?.[1] ?? []).map(Number)).toEqual([
      ...Array(100).keys(),
    ]);
  });

  test('waits for one at most of a flood of heavy work, however light that looks', async () => {
    let done = 0;
    const decide = async ({ budget }) => (budget.spend(MAX_STEPS / 2), ok(done++));
    const flood = Promise.all(Array.from({ length: 30 }, () => shop.engine.read(decide)));
    const before = (await shop.engine.read(async () => ok(done))).orThrow();
    expect([before <= 1, (await flood).length, done]).toEqual([true, 30, 30]);
  });

  test('is answered while a long stream is being loaded for others', async () => {
    const first = await openShop();
    await first.gateway.batch({ commands: transfers(300) });
    await first.close();
    const { log, gateway, small, api } = await openShop({ data: first.data });
    const [disk, reached, readEvents] = [gate(), gate(), log.readEvents.bind(log)];
    jest.spyOn(log, 'readEvents').mockImplementation(async (filter) => {
      if (filter.stream === 'account-a' && filter.after > 0) await (reached.open(), disk.opened);
      return readEvents(filter);
    });
    const cold = [1, 2].map((lane) =>
      gateway.sendNamed('Transfer', payment('a', 'b', 1), { lane: `${lane}` }),
    );
    await reached.opened;
    const position = await small().finally(disk.open);
    expect((await Promise.all(cold)).map((one) => one.orThrow().position > position)).toEqual([true, true]);
    expect(await balances(api, 'b')).toEqual(['302.00']);
  });
});

describe('an answer past its limit', () => {
  test('is refused at 32 MiB, keyed or not, and commits nothing', async () => {
    const metadata = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`k${n}`, 'x'.repeat(4000)]));
    const entries = Array.from({ length: 200 }, (_, n) => ({
      accountId: n % 2 ? 'a' : 'b',
      type: n % 2 ? 'DEBIT' : 'CREDIT',
      amount: { amount: 1, currency: 'PLN' },
    }));
    const head = await shop.log.head();
    for (const idempotencyKey of [undefined, 'huge']) {
      const result = await shop.gateway.sendNamed(
        'PostTransaction',
        { type: 'BULK', metadata, entries },
        { idempotencyKey },
      );
      expect(result).toMatchObject({ error: { code: 'TOO_LARGE' } });
    }
    expect(await shop.log.head()).toBe(head);
  });

  test("is refused at a transport's lower limit, on a retry too", async () => {
    const send = (maxAnswerBytes?: number) =>
      shop.gateway.batch({ commands: transfers(10) }, { idempotencyKey: 'ten', maxAnswerBytes });
    const head = await shop.log.head();
    expect([await send(5000), await shop.log.head()]).toMatchObject([{ error: { code: 'TOO_LARGE' } }, head]);
    const first = await send();
    expect([await send(5000), await send(50_000)]).toMatchObject([{ error: { code: 'TOO_LARGE' } }, first]);
  });

  test('refuses those commands of a batch that is not atomic for which it has no room', async () => {
    const head = await shop.log.head();
    const answer = (
      await shop.gateway.batch({ atomic: false, commands: transfers(20) }, { maxAnswerBytes: 10_000 })
    ).orThrow();
    const outcomes = answer.results.map((one) => (one.ok ? 'accepted' : one.problem.code));
    expect([...new Set(outcomes)]).toEqual(['accepted', 'TOO_LARGE']);
    expect((await shop.log.head()) - head).toBe(3 * outcomes.indexOf('TOO_LARGE'));
    expect(JSON.stringify(answer).length).toBeLessThanOrEqual(10_000);
  });
});

describe('on a store that takes 5 ms to answer', () => {
  function roundTrips() {
    const calls: string[] = [];
    for (const method of ['streamHeads', 'readEvents', 'loadSnapshot', 'append'] as const) {
      const call = shop.log[method].bind(shop.log) as (...args: unknown[]) => Promise<never>;
      jest
        .spyOn(shop.log, method)
        .mockImplementation((...args: unknown[]) => (calls.push(method), sleep(5).then(() => call(...args))));
    }
    return calls;
  }

  test.each([true, false])(
    '400 transfers with keys and ids make one look-up (atomic: %s)',
    async (atomic) => {
      await shop.gateway.batch({ commands: transfers(1) });
      const commands = transfers(400, (n) => ({ id: `${atomic}-${n}` })).map((one, n) => ({
        ...one,
        idempotencyKey: `${atomic}-${n}`,
      }));
      const calls = roundTrips();
      const first = (await shop.gateway.batch({ commands, atomic })).orThrow();
      expect(calls.filter((method) => method !== 'append')).toEqual(['streamHeads']);
      expect((await shop.gateway.batch({ commands, atomic })).orThrow()).toEqual(first);
    },
  );

  test('64 clients share their round trips', async () => {
    const calls = roundTrips();
    const client = async (_: unknown, n: number) => {
      for (let round = 0; round < 5; round++)
        (
          await shop.gateway.sendNamed('Transfer', payment('a', 'b', 1), {
            lane: `${n}`,
            idempotencyKey: `${n}.${round}`,
          })
        ).orThrow();
    };
    await Promise.all(Array.from({ length: 64 }, client));
    // Even one after another, 64 round trips would carry these 320 transfers at 1,000 a second.
    expect(calls.length).toBeLessThan(64);
  });
});
