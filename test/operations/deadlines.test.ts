import { RecordExpiries } from '@daybook/inventory';
import { CommandGateway } from '@daybook/engine';
import { refuse } from '@daybook/kernel';
import { openBook } from '../support/book';
import { eventually } from '../support/scratch';

test('a deadline that is refused backs off, shows in health and metrics, and is not resent by queries', async () => {
  const { app, api } = await openBook();
  const get = (path: string) => api.transport('GET', path, undefined, {});
  await api.post('/inventory', { productId: 'mug', trackingStrategy: 'QUANTITY' });
  await api.post('/instances', { productId: 'mug', quantity: 2 });
  const gateway = app.get(CommandGateway);
  const original = gateway.send.bind(gateway);
  const send = jest
    .spyOn(gateway, 'send')
    .mockImplementation(async (type, ...rest) =>
      type === RecordExpiries ? refuse('TOO_LARGE', 'No room.') : original(type, ...rest),
    );
  const expiresAt = new Date(Date.now() + 500).toISOString();
  await api.post('/locks', { id: 'held', productId: 'mug', owner: 'cart', quantity: 1, expiresAt });
  await eventually(async () => (await get('/health/ready')).body.failingDeadlines.length > 0);

  const before = send.mock.calls.length;
  const answers = await Promise.all(Array.from({ length: 30 }, () => api.call('GET', '/locks/held')));
  answers.push(await api.call('GET', '/locks/held'), await api.call('GET', '/locks/held'));
  for (const { body } of answers)
    expect(body).toMatchObject({ code: 'READ_MODEL_BEHIND', detail: expect.stringContaining('No room.') });
  expect(send.mock.calls.length - before).toBeLessThan(3);
  const { name: command } = RecordExpiries.spec;
  expect(await get('/health/ready')).toMatchObject({
    status: 200,
    body: { failingDeadlines: [{ command, count: 1, error: 'No room.' }] },
  });
  expect((await get('/metrics')).body).toContain(`daybook_deadlines_failing{command="${command}"} 1`);

  send.mockRestore();
  await eventually(async () => (await get('/health/ready')).body.failingDeadlines.length === 0);
  expect((await api.get('/locks/held')).status).toBe('EXPIRED');
});
