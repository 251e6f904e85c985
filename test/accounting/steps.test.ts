// What other modules ask of accounting, and what accounting owes when one commit is too small.
import { hash } from 'node:crypto';
import * as accounting from '@daybook/accounting';
import type { Session } from '@daybook/contract';
import { CommandGateway, Engine } from '@daybook/engine';
import { EventStore } from '@daybook/event-store';
import { ManualClock, Money, ok, type Result } from '@daybook/kernel';
import { booksFaultOf } from '../../projections/accounting/invariants';
import { Scheduler } from '../../projections/runner/scheduler';
import { balances, credit, debit, openAccounts, payment } from '../support/accounts';
import { type Book, openBook } from '../support/book';
import { money, step } from '../support/client';
import { daybook } from '../support/process';

const clock = new ManualClock('2024-06-01');
let book: Book;
let api: Book['api'];
beforeAll(async () => {
  book = await openBook({ clock });
  api = book.api;
  // The tests send what falls due themselves, so that they see the backlog.
  await book.app.get(Scheduler).stop();
  await openAccounts(api, { bank: {}, sales: {} });
});

const pln = (amount: number) => Money.of(amount, 'PLN');
const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));
const inDays = (days: number) => new Date(Date.parse(clock.now()) + days * 86_400_000).toISOString() as never;
const transact = (id: string, entries: object[]) => api.post('/transactions', { id, type: 'test', entries });
const remaining = (...ids: string[]) =>
  Promise.all(ids.map(async (id) => (await api.get(`/entries/${id}`)).remaining.amount));

/** Runs steps in a commit, as a handler of another module would. Gives the refusal's code, or `accepted`. */
async function within(decide: (session: Session) => Promise<Result<unknown>>) {
  const result = await book.app
    .get(Engine)
    .submit({ actor: 'test', correlationId: undefined, weight: 1, decide });
  return result.ok ? 'accepted' : result.error.code;
}
const control = (accountId: string) =>
  within((session) => accounting.controlAccount(session, accountId, 'stock', 'IN_USE'));

describe('control', () => {
  test('only its controller posts to an account, and nobody undoes that', async () => {
    await openAccounts(api, { stock: {} });
    expect([await control('stock'), await control('stock')]).toEqual(['accepted', 'accepted']);
    const entries = [
      { accountId: 'stock', type: 'DEBIT', amount: pln(5) },
      { accountId: 'bank', type: 'CREDIT', amount: pln(5) },
    ] as const;
    const post = (controller: string) =>
      within((session) =>
        accounting.postTransaction(session, { id: 'receipt', type: 'test', controller, entries }),
      );
    expect([await post('order'), await post('stock')]).toEqual(['CONTROLLED', 'accepted']);
    const settling = (appliedTo: string, first, second) => ({
      type: 'test',
      entries: [first('bank', 1, { appliedTo }), second('sales', 1)],
    });
    for (const [path, body] of [
      ['/transfers', payment('stock', 'bank', 1)],
      ['/holds', { accountId: 'stock', amount: money(1) }],
      ['/transactions/receipt/reverse', {}],
      ['/transactions', settling('receipt:1', credit, debit)],
      ['/accounts', { name: 'W', type: 'ASSET', currency: 'PLN', compensationAccountId: 'stock' }],
    ] as const)
      expect([path, await api.outcome('POST', path, body)]).toEqual([path, 'CONTROLLED']);
    expect(
      await within((session) => accounting.takeRole(session, { role: 'TAX', accountIds: ['stock'] })),
    ).toBe('CONTROLLED');

    const settled: boolean[] = [];
    const ask = () =>
      within(async (session) => ok(settled.push(await accounting.isSettled(session, 'receipt'))));
    await ask();
    await api.post('/transactions', settling('receipt:2', debit, credit));
    await ask();
    expect(settled).toEqual([false, true]);
  });

  test('an account that is in use cannot be taken, until that use ends', async () => {
    const ids = ['posted', 'held', 'promo', 'wallet', 'ordered', 'lapsing'];
    await openAccounts(api, {
      ...Object.fromEntries(ids.map((id) => [id, {}])),
      wallet: { compensationAccountId: 'promo' },
    });
    await api.post('/transfers', payment('posted', 'bank', 1));
    await api.post('/holds', { accountId: 'held', amount: money(1), ttl: 'P1D' });
    const claim = { role: 'ORDER', holder: 'one', accountIds: ['ordered'] } as const;
    await within((session) => accounting.takeRole(session, claim));
    await within((session) =>
      accounting.takeRole(session, { ...claim, accountIds: ['lapsing'], expiresAt: inDays(1) }),
    );
    expect(await Promise.all(ids.map(control))).toEqual(times(6, () => 'IN_USE'));
    await within(async (session) => ok(await accounting.giveUpRole(session, claim)));
    clock.set(inDays(1));
    expect(await Promise.all(['held', 'ordered', 'lapsing'].map(control))).toEqual(
      times(3, () => 'accepted'),
    );
  });

  test('an account that format 1 named for compensations has that role', async () => {
    const { app } = await openBook();
    const opening = (accountId: string, compensationAccountId: string | null = null) => ({
      type: 'AccountOpened' as const,
      data: {
        accountId,
        name: accountId,
        type: 'ASSET' as const,
        currency: 'PLN',
        minBalance: null,
        maxBalance: null,
        openItems: true,
        compensationAccountId,
        metadata: {},
      },
    });
    const submit = (decide) =>
      app.get(Engine).submit({ actor: 'test', correlationId: undefined, weight: 1, decide });
    await submit(async (session) =>
      ok(
        await session.record(accounting.accountingEvents, [
          opening('named'),
          opening('free'),
          opening('w', 'named'),
        ]),
      ),
    );
    const take = async (id: string) =>
      (await submit((session) => accounting.controlAccount(session, id, 'stock', 'IN_USE'))).ok;
    expect([await take('named'), await take('free')]).toEqual([false, true]);
  });

  test('a controlled hold changes only through its controller', async () => {
    const hold = { holdId: 'mine', controller: 'order' };
    await within((session) =>
      accounting.holdFunds(session, { ...hold, id: 'mine', accountId: 'bank', amount: pln(5), ttl: 'P1D' }),
    );
    for (const [action, body] of Object.entries({
      capture: { to: 'sales' },
      release: {},
      extend: { ttl: 'P2D' },
    }))
      expect(await api.outcome('POST', `/holds/mine/${action}`, body)).toBe('CONTROLLED');
    await within((session) => accounting.extendHold(session, hold));
    clock.set(inDays(2));
    expect(await api.get('/holds/mine')).toMatchObject({ status: 'ACTIVE', expiresAt: null });
  });
});

describe('a refund of a tab', () => {
  const onTab = (id: string, accountId: string, amount: number) =>
    within((session) =>
      accounting.postTransaction(session, {
        id,
        type: 'test',
        entries: [
          { accountId, type: amount < 0 ? 'DEBIT' : 'CREDIT', amount: pln(Math.abs(amount)), tab: accountId },
          { accountId: 'sales', type: amount < 0 ? 'CREDIT' : 'DEBIT', amount: pln(Math.abs(amount)) },
        ],
      }),
    );

  test('settles what is still owed', async () => {
    await openAccounts(api, { customer: {} });
    await onTab('invoice', 'customer', -100);
    await transact('part', [credit('customer', 70, { appliedTo: 'invoice:1' }), debit('bank', 70)]);
    await onTab('note', 'customer', 50);
    expect(await remaining('invoice:1', 'note:1', 'note:2')).toEqual(['0.00', '0.00', '20.00']);
  });

  test.each(['before', 'after'])(
    'gives back, once and with its end, a bonus that came %s the debit',
    async (id) => {
      await openAccounts(api, { [id]: { compensationAccountId: 'bank' } });
      const grant = async () => {
        await transact(`${id}-bonus`, [credit(id, 30, { validity: { to: inDays(1) } }), debit('bank', 30)]);
        await api.post('/transfers', payment('bank', id, 70));
      };
      if (id === 'before') await grant();
      await onTab(`${id}-invoice`, id, -100);
      if (id === 'after') await grant();
      for (const number of [1, 2, 3]) await onTab(`${id}-note-${number}`, id, 20);
      if (id === 'before') expect(await remaining('before-bonus:1')).toEqual(['30.00']);
      clock.set(inDays(1));
      await api.post('/transfers', payment('bank', id, 1));
      expect(await balances(api, id)).toEqual(['31.00']);
    },
  );
});

describe('large transactions', () => {
  test('one whose reversal needs folding settles and reopens all the same', async () => {
    const id = 'a'.repeat(60);
    await openAccounts(api, { [id]: { openItems: true } });
    await transact('old', [debit(id, 3, { validity: { to: '2099-01-01' } }), credit('bank', 3)]);
    const many = times(998, () => credit(id, 1, { validity: { to: '2099-01-01' } }));
    await transact('large', [credit(id, 2, { appliedTo: 'old:1' }), ...many, debit('bank', 1000)]);
    await api.post('/transactions/large/reverse', {}, { 'idempotency-key': 'undo' });
    expect((await api.get('/events?newestFirst=true&limit=1')).items[0].data.settlement).toBeDefined();
    expect(await remaining('old:1', 'large:2', 'large:1000')).toEqual(['3.00', '0.00', '0.00']);
    expect((await api.get(`/accounts/${id}/aging`)).buckets[0].amount.amount).toBe('-3.00');
    const fifo = (side, other, amount: number) =>
      api.outcome('POST', '/transactions', {
        type: 'test',
        entries: [side(id, amount, { allocate: 'FIFO' }), other('bank', amount)],
      });
    expect([await fifo(debit, credit, 1), await fifo(credit, debit, 3)]).toEqual([
      'OVER_ALLOCATED',
      'accepted',
    ]);
  });

  test('one that could not be reversed is refused', async () => {
    const id = 'ż'.repeat(128);
    await openAccounts(api, { [id]: {} });
    const entries = [...times(999, () => credit(id, 1)), debit('bank', 999)];
    const { body } = await api.call('POST', '/transactions', { type: 'test', entries });
    expect(body).toMatchObject({ code: 'TOO_LARGE', detail: expect.stringContaining('reversal') });
  });

  test('the largest that is accepted can be reversed under a key, though its answer hardly compresses', async () => {
    const ids = times(1000, (at) => hash('sha512', `${at}`));
    await openAccounts(
      api,
      Object.fromEntries(ids.map((id) => [id, { name: 'Memo', type: 'OFF_BALANCE', openItems: true }])),
    );
    const post = (count: number) =>
      api.outcome('POST', '/transactions', {
        id: 'largest',
        type: 'test',
        entries: ids.slice(0, count).map((id) => credit(id, 1)),
      });
    let count = ids.length;
    while ((await post(count)) === 'TOO_LARGE') count -= 20;
    expect(count).toBeLessThan(ids.length);
    const { entries } = await api.post('/transactions/largest/reverse', {}, { 'idempotency-key': 'largest' });
    expect(entries).toHaveLength(count);
  });

  test('its entries are settled without reading it again each time', async () => {
    await transact('run', [...times(200, () => credit('sales', 1)), debit('bank', 200)]);
    const reads = jest.spyOn(book.app.get(EventStore), 'readEvents');
    const commands = times(20, (at) =>
      step('PostTransaction', {
        type: 'test',
        entries: [debit('sales', 1, { appliedTo: `run:${at + 1}` }), credit('bank', 1)],
      }),
    );
    await api.post('/commands', { commands, atomic: false });
    expect(reads.mock.calls.filter(([{ stream }]) => stream === 'transaction-run').length).toBeLessThan(3);
    reads.mockRestore();
  });

  test('a compensation that settles more than a commit holds is done in parts', async () => {
    await openAccounts(api, {
      budget: { compensationAccountId: 'bank' },
      member: { compensationAccountId: 'budget' },
    });
    for (const id of times(2, (at) => `spent-${at}`))
      await transact(id, [...times(700, () => debit('budget', 1)), credit('bank', 700)]);
    await transact('grant', [credit('member', 1500, { validity: { to: inDays(1) } }), debit('bank', 1500)]);
    clock.set(inDays(1));
    expect(await api.outcome('POST', '/transfers', payment('bank', 'member', 1))).toBe('OVERLOADED');
    const compensate = () =>
      book.app.get(CommandGateway).execute(accounting.CompensateLapsedEntries, { accountId: 'member' });
    for (let part = 0; part < 3; part++) (await compensate()).orThrow();
    expect(await balances(api, 'member', 'budget')).toEqual(['0.00', '100.00']);
  });
});

test('the audit finds no fault in any of that, and would in a closed period', async () => {
  const { code, stderr } = await daybook(['verify', '--data', book.data]);
  expect({ code, stderr: code === 0 ? '' : stderr }).toEqual({ code: 0, stderr: '' });
  const late = { type: 'TransactionPosted', data: { transactionId: 'late', appliesAt: '2020' } };
  expect(booksFaultOf([late], () => '2021' as never)).toContain('closed period');
});
