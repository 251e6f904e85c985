import { randomUUID } from 'node:crypto';
import { CommandGateway } from '@daybook/engine';
import { balances, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { step } from '../support/client';

const key = (value: string) => ({ 'idempotency-key': value });

async function bookWithWallet() {
  const book = await openBook();
  await openAccounts(book.api, { bank: {}, wallet: { minBalance: 0 } });
  return book;
}

test('a key returns its first answer and position, after a restart too, however the body is spelt', async () => {
  const { api, data, close } = await bookWithWallet();
  const first = await api.call('POST', '/transfers', payment('bank', 'wallet', '5'), key('k'));
  await api.post(`/transactions/${first.body.id}/reverse`);
  await close();

  const { api: later } = await openBook({ data });
  const head = await later.head();
  const again = await later.call(
    'POST',
    '/transfers',
    { amount: { currency: 'pln', amount: 5 }, id: null, to: 'wallet', from: 'bank' },
    key('k'),
  );
  expect([again.status, again.body, again.headers['daybook-position']]).toEqual([
    201,
    first.body,
    first.headers['daybook-position'],
  ]);
  expect(await later.outcome('POST', '/transfers', payment('bank', 'wallet', '6'), key('k'))).toBe(
    'IDEMPOTENCY_KEY_REUSED',
  );
  expect(await later.head()).toBe(head);
});

test('a retry gets the first answer in the form that it asks for', async () => {
  const { api } = await bookWithWallet();
  const send = (path: string, body: object, name: string, prefer: string) =>
    api.call('POST', path, body, { ...key(name), prefer });
  const pay = payment('bank', 'wallet', 5);
  const cut = await send('/transfers', pay, 'k', 'wait=1, Return="minimal"; x');
  const whole = await send(
    '/transfers',
    pay,
    'k',
    'x="a,return=minimal", return=representation, return=minimal',
  );
  expect([cut.status, cut.body, whole.body.entries.length]).toEqual([201, { id: whole.body.id }, 2]);
  expect([cut, whole].map(({ headers }) => headers['preference-applied'])).toEqual([
    'return=minimal',
    undefined,
  ]);

  const batch = {
    atomic: false,
    commands: [step('Transfer', pay), step('Transfer', payment('wallet', 'bank', 99))],
  };
  const { results } = await api.post('/commands', batch, key('b'));
  expect((await send('/commands', batch, 'b', 'return=minimal')).body.results).toEqual([
    { ok: true, value: { id: results[0].value.id } },
    results[1],
  ]);
});

test('a refusal does not use up its key', async () => {
  const { api } = await bookWithWallet();
  const spend = () => api.outcome('POST', '/transfers', payment('wallet', 'bank', 5), key('k'));
  expect(await spend()).toBe('BALANCE_LIMIT_EXCEEDED');
  await api.post('/transfers', payment('bank', 'wallet', 9));
  expect([await spend(), await spend(), await balances(api, 'wallet')]).toEqual([
    'accepted',
    'accepted',
    ['4.00'],
  ]);
});

test('a command that writes no event still uses up its key', async () => {
  const { api } = await bookWithWallet();
  await api.ok('PATCH', '/accounts/bank', {}, key('k'));
  expect(await api.outcome('PATCH', '/accounts/bank', { name: 'New' }, key('k'))).toBe(
    'IDEMPOTENCY_KEY_REUSED',
  );
  expect((await api.get('/accounts/bank')).version).toBe(1);
});

test('a key means the same alone and inside a batch', async () => {
  const { api } = await bookWithWallet();
  const pay = (idempotencyKey: string) => step('Transfer', payment('bank', 'wallet', 1), idempotencyKey);
  const alone = await api.post('/transfers', pay('a').body, key('a'));
  const { results } = await api.post('/commands', { commands: [pay('a'), pay('b'), pay('b')] });
  expect([results[0].value, results[2].value]).toEqual([alone, results[1].value]);
  expect(await api.post('/transfers', pay('b').body, key('b'))).toEqual(results[1].value);
  expect(await api.outcome('POST', '/commands', { commands: [pay('c')] }, key('c'))).toBe(
    'IDEMPOTENCY_KEY_REUSED',
  );
  expect(await balances(api, 'wallet')).toEqual(['2.00']);
});

test('a batch that is not atomic repeats its refusals too', async () => {
  const { api } = await bookWithWallet();
  const batch = {
    atomic: false,
    commands: [
      step('Transfer', payment('wallet', 'bank', 1)),
      step('Transfer', payment('bank', 'wallet', 3)),
    ],
  };
  const first = await api.post('/commands', batch, key('k'));
  const head = await api.head();
  expect(await api.post('/commands', batch, key('k'))).toEqual(first);
  expect([first.results.map(({ ok }) => ok), await api.head(), await balances(api, 'wallet')]).toEqual([
    [false, true],
    head,
    ['3.00'],
  ]);
  expect(await api.outcome('POST', '/commands', { ...batch, atomic: true }, key('k'))).toBe(
    'IDEMPOTENCY_KEY_REUSED',
  );
});

test('each API key has idempotency keys of its own, and callers without one share theirs', async () => {
  const { app, api } = await bookWithWallet();
  for (const actor of ['till', 'shop', 'till', 'bus', 'anonymous']) {
    (
      await app
        .get(CommandGateway)
        .sendNamed('Transfer', payment('bank', 'wallet', 1), { actor, idempotencyKey: 'k' })
    ).orThrow();
  }
  expect(await balances(api, 'wallet')).toEqual(['3.00']);
});

test('500 transfers with ids and keys fit one commit, and a retry writes nothing', async () => {
  const { api } = await openBook();
  const [from, to] = [randomUUID(), randomUUID()];
  await openAccounts(api, { [from]: {}, [to]: {} });
  const commands = Array.from({ length: 500 }, () =>
    step('Transfer', payment(from, to, '1234.56', { id: randomUUID() }), randomUUID()),
  );
  const first = await api.post('/commands', { commands }, key('all'));
  expect(await api.post('/commands', { commands }, key('all'))).toEqual(first);
  expect(await api.post('/commands', { commands })).toEqual(first);
  expect(await api.head()).toBe(1502);
});

test('a minimal invoice is its number', async () => {
  const { api } = await openBook();
  await openAccounts(api, { customer: {}, sales: {} });
  const lines = [{ unitPrice: { amount: 5, currency: 'PLN' } }];
  await api.post('/orders', {
    id: 'o',
    currency: 'PLN',
    customerAccountId: 'customer',
    salesAccountId: 'sales',
    lines,
  });
  expect(await api.post('/orders/o/fulfil', {}, { prefer: 'return=minimal' })).toEqual({ number: 1 });
});
