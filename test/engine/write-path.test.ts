import { setImmediate } from 'node:timers/promises';
import type { Session } from '@daybook/contract';
import { Engine } from '@daybook/engine';
import { outcomeUnknown, storeUnavailable } from '@daybook/event-store';
import { ManualClock, ok } from '@daybook/kernel';
import { balances, openAccounts, payment } from '../support/accounts';
import { step } from '../support/client';
import { eventually } from '../support/scratch';
import { gate, openBookWithStores } from '../support/stores';

async function bookWithWallet(options = {}) {
  const book = await openBookWithStores(options);
  await openAccounts(book.api, {
    bank: { initialBalance: -10 },
    wallet: { minBalance: 0, initialBalance: 10 },
  });
  const append = book.log.append.bind(book.log);
  const spend = (amount: number, headers = {}) =>
    book.api.outcome('POST', '/transfers', payment('wallet', 'bank', amount), headers);
  const queued = (count: number) => eventually(() => book.app.get(Engine).queued === count);
  return { ...book, append, spend, queued, appends: jest.spyOn(book.log, 'append') };
}

describe('while a flush is under way', () => {
  test('nothing is answered, and what arrives meanwhile shares the next flush', async () => {
    const { append, appends, spend, queued } = await bookWithWallet();
    const disk = gate();
    appends.mockImplementationOnce((...args) => disk.opened.then(() => append(...args)));
    let answered = 0;
    const send = () => spend(1).finally(() => answered++);
    const answers = [send()];
    await eventually(() => appends.mock.calls.length === 1);
    answers.push(...Array.from({ length: 11 }, send));
    await queued(12);
    // On a slow machine, each may take a turn of the event loop to be decided.
    for (let turn = 0; turn < 12; turn++) await setImmediate();
    expect(answered).toBe(0);
    disk.open();
    expect((await Promise.all(answers)).filter((outcome) => outcome === 'accepted')).toHaveLength(10);
    expect(appends.mock.calls.map(([, commits]) => commits.length)).toEqual([1, 9]);
  });

  test('a refusal that rested on a failed write is decided again', async () => {
    const { api, appends, spend, queued } = await bookWithWallet();
    const disk = gate();
    appends.mockImplementationOnce(() =>
      disk.opened.then(() => Promise.reject(storeUnavailable('disk full'))),
    );
    const first = spend(10);
    await eventually(() => appends.mock.calls.length === 1);
    const second = spend(7);
    await queued(2);
    disk.open();
    expect([await first, await second, await balances(api, 'wallet')]).toEqual([
      'STORE_UNAVAILABLE',
      'accepted',
      ['3.00'],
    ]);
  });

  test('a full queue refuses with OVERLOADED and Retry-After', async () => {
    const { api, append, appends, spend, queued } = await bookWithWallet({ queueLimit: 2 });
    const disk = gate();
    appends.mockImplementationOnce((...args) => disk.opened.then(() => append(...args)));
    const admitted = [spend(1), spend(1)];
    await queued(2);
    const refused = await api.call('POST', '/transfers', payment('wallet', 'bank', 1));
    expect([refused.status, refused.body.code, refused.headers['retry-after']]).toEqual([
      429,
      'OVERLOADED',
      '1',
    ]);
    disk.open();
    expect([await Promise.all(admitted), await spend(1)]).toEqual([['accepted', 'accepted'], 'accepted']);
  });
});

test('a store that does not answer reads is tried once for the whole queue, not once for each command', async () => {
  const { log, spend, queued } = await bookWithWallet();
  const timeout = gate();
  const silent = () => timeout.opened.then(() => Promise.reject(storeUnavailable('timed out')));
  const spies = [
    jest.spyOn(log, 'streamHeads').mockImplementation(silent),
    jest.spyOn(log, 'head').mockImplementation(silent),
  ];
  const answers = Array.from({ length: 20 }, (_, n) => spend(1, { 'idempotency-key': `k${n}` }));
  await queued(20);
  timeout.open();
  expect(new Set(await Promise.all(answers))).toEqual(new Set(['STORE_UNAVAILABLE']));
  expect(spies[0]).toHaveBeenCalledTimes(1);
  for (const spy of spies) spy.mockRestore();
  expect(await spend(1, { 'idempotency-key': 'k0' })).toBe('accepted');
});

describe('an append whose outcome is unknown', () => {
  test.each(['landed', 'was lost'])('is applied once if it %s', async (fate) => {
    const { api, append, appends, spend } = await bookWithWallet();
    appends.mockImplementationOnce(async (...args) => {
      if (fate === 'landed') await append(...args);
      throw outcomeUnknown('timed out');
    });
    expect([await spend(4), await balances(api, 'wallet')]).toEqual(['accepted', ['6.00']]);
  });

  test('is said to be so if the store stays silent, and a retry finds it if it lands late', async () => {
    const { api, append, appends, spend } = await bookWithWallet();
    appends.mockRejectedValue(outcomeUnknown('timed out'));
    expect(await spend(4, { 'idempotency-key': 'k' })).toBe('OUTCOME_UNKNOWN');
    await append(...appends.mock.calls[0]);
    appends.mockRestore();
    expect([await spend(4, { 'idempotency-key': 'k' }), await balances(api, 'wallet')]).toEqual([
      'accepted',
      ['6.00'],
    ]);
  });
});

describe('two engines on one log', () => {
  test('neither accepts nor refuses from a cache that is behind', async () => {
    const one = await bookWithWallet();
    const two = await openBookWithStores({ data: one.data });
    await two.api.post('/transfers', payment('wallet', 'bank', 10));
    expect(await one.spend(1)).toBe('BALANCE_LIMIT_EXCEEDED');
    await two.api.post('/transfers', payment('bank', 'wallet', 50));
    expect([await one.spend(50), await balances(two.api, 'wallet')]).toEqual(['accepted', ['0.00']]);
  });

  test('time in the log does not run backwards when one clock is slow', async () => {
    const one = await bookWithWallet({ clock: new ManualClock('2030-01-01') });
    const two = await openBookWithStores({ data: one.data, clock: new ManualClock('2029-01-01') });
    expect((await two.api.post('/transfers', payment('wallet', 'bank', 1))).recordedAt).toBe(
      '2030-01-01T00:00:00.000Z',
    );
    expect((await two.api.get('/accounts/wallet/balance')).balance.amount).toBe('9.00');
  });
});

test('a handler can read the durable events of a stream and type', async () => {
  const { app } = await bookWithWallet();
  const found: object[] = [];
  const decide = async (session: Session) => {
    for await (const page of session.pastEvents({ stream: 'account-wallet', type: 'AccountOpened' }))
      found.push(...page);
    return ok();
  };
  await app.get(Engine).submit({ actor: 'test', correlationId: undefined, weight: 1, decide });
  expect(found).toMatchObject([{ type: 'AccountOpened', data: { accountId: 'wallet' } }]);
});

test('others are decided while a handler catches up, and it then starts anew', async () => {
  const { app, spend } = await bookWithWallet();
  let [starts, spent] = [0, ''];
  const decide = async (session: Session) => {
    starts++;
    session.catchUp(() => spent !== '');
    return Promise.resolve(ok());
  };
  const behind = app.get(Engine).submit({ actor: 'test', correlationId: undefined, weight: 1, decide });
  await eventually(() => starts === 1);
  spent = await spend(1);
  expect([spent, (await behind).ok, starts]).toEqual(['accepted', true, 2]);
});

describe('the cache', () => {
  test('may be far smaller than the book', async () => {
    const { api } = await openBookWithStores({ cacheSize: 4 });
    const ids = Array.from({ length: 12 }, (_, n) => `a${n}`);
    await openAccounts(api, Object.fromEntries(ids.map((id) => [id, { minBalance: -3 }])));
    await openAccounts(api, { sink: {} });
    await Promise.all(
      [1, 2, 3, 4, 5].flatMap(() => ids.map((id) => api.call('POST', '/transfers', payment(id, 'sink', 1)))),
    );
    expect(await balances(api, 'sink')).toEqual(['36.00']);
  });

  async function bookWithLongHistory() {
    const book = await bookWithWallet();
    const commands = Array(300).fill(step('Transfer', payment('bank', 'wallet', 1)));
    for (let round = 0; round < 2; round++) await book.api.post('/commands', { commands });
    await book.api.post('/transfers', payment('bank', 'wallet', 99, { appliesAt: '2099-01-01' }));
    await book.close();
    return openBookWithStores({ data: book.data });
  }

  test('is filled from a snapshot rather than the whole stream', async () => {
    const { api, log } = await bookWithLongHistory();
    const reads = jest.spyOn(log, 'readEvents');
    expect(await api.outcome('POST', '/transfers', payment('wallet', 'bank', 611))).toBe(
      'BALANCE_LIMIT_EXCEEDED',
    );
    expect(await api.outcome('POST', '/transfers', payment('wallet', 'bank', 610))).toBe('accepted');
    expect((await Promise.all(reads.mock.results.map(({ value }) => value))).flat().length).toBeLessThan(10);
  });

  test('is filled from the events when the snapshot is damaged', async () => {
    const { api, log } = await bookWithLongHistory();
    await log.saveSnapshots([
      { stream: 'account-wallet', position: await log.head(), content: Buffer.from('noise') },
    ]);
    expect(await api.outcome('POST', '/transfers', payment('wallet', 'bank', 611))).toBe(
      'BALANCE_LIMIT_EXCEEDED',
    );
    expect(await api.outcome('POST', '/transfers', payment('wallet', 'bank', 610))).toBe('accepted');
  });
});
