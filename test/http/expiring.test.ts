import { ManualClock } from '@daybook/kernel';
import { openBook } from '../support/book';
import { money, step } from '../support/client';

test('lists give what ends before a time, soonest first, and pass over what has ended', async () => {
  const { api } = await openBook({ clock: new ManualClock('2026-03-01') });
  const ends = {
    late: '2026-03-20',
    beyond: '2026-04-01',
    soon: '2026-03-05',
    ended: '2026-03-02',
    endless: undefined,
  };
  await api.post('/commands', {
    commands: [
      step('OpenAccount', { id: 'wallet', name: 'Wallet', type: 'LIABILITY', currency: 'PLN' }),
      step('CreateInventoryEntry', { productId: 'milk', trackingStrategy: 'QUANTITY' }),
      step('CreateInventoryEntry', { productId: 'jug', trackingStrategy: 'QUANTITY' }),
      step('CreateInstance', { productId: 'jug', quantity: 2 }),
      ...Object.entries(ends).flatMap(([id, expiresAt]) => [
        step('HoldFunds', { id, accountId: 'wallet', amount: money(1), expiresAt }),
        step('LockInventory', { id, productId: 'jug', owner: 'me', quantity: 1, wait: true, expiresAt }),
        step('CreateInstance', { id, productId: 'milk', expiryDate: expiresAt }),
      ]),
      step('ReleaseHold', { holdId: 'ended' }),
      step('ReleaseLock', { lockId: 'ended', owner: 'me' }),
      step('RemoveInstance', { instanceId: 'ended' }),
    ],
  });
  for (const list of ['holds', 'locks', 'instances']) {
    const found = await api.all(`/${list}?expiresBefore=2026-04-01&limit=1`);
    expect([list, ...found.map(({ id }) => id)]).toEqual([list, 'soon', 'late']);
  }
  expect(await api.outcome('GET', '/holds?expiresBefore=2026-04-01&metadata.a=b')).toBe('VALIDATION_FAILED');
});
