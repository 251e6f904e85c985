import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Logger } from '@nestjs/common';
import { accountingProjection } from '../../projections/accounting/projection';
import { balances, openAccounts, payment } from '../support/accounts';
import { openBook } from '../support/book';
import { eventually, scratchFolder } from '../support/scratch';

afterEach(() => jest.restoreAllMocks());

async function closedBookWithTransfer(amount: number) {
  const { api, data, close } = await openBook();
  await openAccounts(api, { a: {}, b: {} });
  await api.post('/transfers', payment('a', 'b', amount));
  await balances(api, 'b');
  await close();
  return data;
}

test('a failing projector shows in health and logs, holds up no other, and skips nothing', async () => {
  const { api } = await openBook();
  const health = () => api.transport('GET', '/health/ready', undefined, {});
  await openAccounts(api, { a: {}, b: {} });
  await balances(api, 'b');
  const logged = jest.spyOn(Logger.prototype, 'error');
  const project = jest.spyOn(accountingProjection, 'project').mockRejectedValue(new Error('out of ink'));
  await api.post('/transfers', payment('a', 'b', 7));

  await eventually(async () => (await health()).status === 503);
  expect((await health()).body.projections).toEqual([
    { name: 'inventory', position: 5, error: null },
    { name: 'pricing', position: 5, error: null },
    { name: 'accounting', position: 2, error: 'out of ink' },
    { name: 'orders', position: 5, error: null },
  ]);
  expect(logged).toHaveBeenCalledWith(expect.stringMatching(/accounting.*position 2.*out of ink/));
  expect((await api.get('/accounts/b?consistency=eventual')).balance.amount).toBe('0.00');
  expect((await api.call('GET', '/accounts/b')).body).toMatchObject({
    status: 503,
    code: 'READ_MODEL_BEHIND',
  });

  project.mockRestore();
  await eventually(async () => (await health()).status === 200);
  expect(await balances(api, 'b')).toEqual(['7.00']);
});

test('read models that were deleted are built again', async () => {
  const data = await closedBookWithTransfer(7);
  rmSync(join(data, 'main/views.sqlite'));
  expect(await balances((await openBook({ data })).api, 'b')).toEqual(['7.00']);
});

test('read models of another log are not trusted', async () => {
  const [data, other] = [await closedBookWithTransfer(7), await closedBookWithTransfer(8)];
  cpSync(join(other, 'main/views.sqlite'), join(data, 'main/views.sqlite'));
  expect(await balances((await openBook({ data })).api, 'b')).toEqual(['7.00']);
});

test('books in one folder share nothing', async () => {
  const data = scratchFolder();
  await openAccounts((await openBook({ data, book: 'north' })).api, { a: {} });
  expect(await (await openBook({ data, book: 'south' })).api.outcome('GET', '/accounts/a')).toBe('NOT_FOUND');
});
