import { join } from 'node:path';
import { type EventStore, type LogLocation, openEventStore } from '@daybook/event-store';
import { closing } from '../../apps/cli/audit/stores';
import { openAccounts } from '../support/accounts';
import { openBook } from '../support/book';
import { money } from '../support/client';
import { EVENTSTORE, newEventStoreBook } from '../support/eventstoredb';
import { describeWithPostgres, newPostgresBook } from '../support/postgres';
import { daybook } from '../support/process';
import { scratchFolder } from '../support/scratch';

const using = <T>(location: LogLocation, work: (log: EventStore) => Promise<T>) =>
  closing(openEventStore(location), work);
const contentOf = (location: LogLocation) =>
  using(location, async (log) => ({
    commits: await log.readCommits(0, 100),
    bus: await log.loadCheckpoint('bus'),
    webhooks: await log.loadRegister('webhooks'),
  }));
const succeeds = async (args: string[], env: Record<string, string>) =>
  expect(await daybook(args, env)).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('daybook:'),
  });

describeWithPostgres('moving a book', () => {
  test(`from its files to PostgreSQL, to ${EVENTSTORE} and back, and through a backup`, async () => {
    const { book, eventStoreUrl } = await newEventStoreBook();
    const postgres = newPostgresBook(undefined, book);
    const pay = ['/transfers', { from: 'a', to: 'b', amount: money(5) }, { 'idempotency-key': 'k' }] as const;
    const first = await openBook({ book });
    await openAccounts(first.api, { a: { metadata: { note: 'é\u0000😀' } }, b: {} });
    const paid = await first.api.post(...pay);
    await first.close();
    await using({ data: first.data, book }, async (log) => {
      await log.saveCheckpoint('bus', 2);
      await log.replaceRegister(
        'webhooks',
        0,
        JSON.stringify({ holder: null, endpoints: [['shop', { position: 1 }]] }),
      );
    });
    const original = await contentOf({ data: first.data, book });

    const [data, file] = [scratchFolder(), join(scratchFolder(), 'backup')];
    await succeeds(['migrate', '--data', first.data], postgres.env);
    // EventStoreDB's setting wins, so it is the target.
    const onwards = { DAYBOOK_SOURCE_URL: postgres.postgresUrl, DAYBOOK_EVENTSTORE_URL: eventStoreUrl };
    await succeeds(['migrate'], { ...postgres.env, ...onwards });
    await succeeds(['migrate', '--data', data, '--book', book], { DAYBOOK_SOURCE_URL: eventStoreUrl });
    expect(await contentOf({ data, book })).toEqual(original);

    const restored = newPostgresBook();
    await succeeds(['backup', file], postgres.env);
    await succeeds(['restore', file], restored.env);
    expect(await contentOf(restored)).toEqual({ ...original, bus: 0 });
    const { api, close } = await openBook({ book: restored.book, postgresUrl: restored.postgresUrl });
    expect(await api.post(...pay)).toEqual(paid);
    await api.post('/transfers', pay[1]);
    expect((await api.get('/accounts/b')).balance).toEqual(money('10.00'));
    expect((await api.get('/accounts/a')).metadata).toEqual({ note: 'é\u0000😀' });
    await close();
    expect(await daybook(['restore', file], restored.env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('will not be overwritten'),
    });
  });
});
