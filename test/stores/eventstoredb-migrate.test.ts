import { type IndexedCommit, logFileOf, openEventStore } from '@daybook/event-store';
import { chainOf, commitAfter, stored } from '../contracts/commits';
import { openBook } from '../support/book';
import { money } from '../support/client';
import { connectTo, EVENTSTORE, newEventStoreBook, startEventStoreDouble } from '../support/eventstoredb';
import { editFile } from '../support/log-files';
import { daybook } from '../support/process';
import { scratchFolder } from '../support/scratch';

async function embedded(book: string, commits: IndexedCommit[]) {
  const data = scratchFolder();
  const store = await openEventStore({ data, book });
  await store.append(0, commits);
  await store.close();
  return data;
}

const migrate = (data: string, env: Record<string, string>) => daybook(['migrate', '--data', data], env);

describe(`daybook migrate to ${EVENTSTORE}`, () => {
  test('moves a book with its hashes, checkpoints, snapshots and idempotency keys', async () => {
    const { eventStoreUrl, book, env } = await newEventStoreBook();
    const before = await openBook({ book });
    const pay = ['/transfers', { from: 'a', to: 'b', amount: money(5) }, { 'idempotency-key': 'k' }] as const;
    for (const id of ['a', 'b'])
      await before.api.post('/accounts', { id, name: id, type: 'ASSET', currency: 'PLN' });
    const paid = await before.api.post(...pay);
    await before.close();
    const source = await openEventStore({ data: before.data, book });
    await source.saveCheckpoint('publisher', 2);
    await source.saveSnapshots([{ stream: 'note-1', position: 1, content: Buffer.from('state') }]);
    const [head, commits] = [await source.head(), await source.readCommits(0, 100)];
    await source.close();

    const run = await migrate(before.data, env);
    expect(run).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Copied ${head} of ${head} events`),
    });
    expect(run.stdout).toContain(commits.at(-1)!.hash);
    const target = await connectTo(eventStoreUrl, book);
    expect(await target.readCommits(0, 100)).toEqual(commits);
    expect(await target.loadCheckpoint('publisher')).toBe(2);
    expect((await target.loadSnapshot('note-1'))?.content.toString()).toBe('state');

    const after = await openBook({ eventStoreUrl, book });
    expect(await after.api.post(...pay)).toEqual(paid);
    await after.api.post('/transfers', { from: 'a', to: 'b', amount: money(1) });
    expect((await after.api.get('/accounts/b')).balance).toEqual(money('6.00'));
    await after.close();
    expect(await migrate(before.data, env)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Copied 0/),
    });
  });

  test('refuses a target that holds another history', async () => {
    const { eventStoreUrl, book, env } = await newEventStoreBook();
    const commits = chainOf([{}], [{}], [{}]);
    const target = await connectTo(eventStoreUrl, book);
    await target.append(0, [commits[0], commitAfter(commits[0], [{}])]);
    const run = await migrate(await embedded(book, commits), env);
    expect(run).toMatchObject({ code: 1, stderr: expect.stringMatching(/another history.*position 2/) });
    expect(await target.head()).toBe(2);
  });

  test('copies nothing of a book that was edited', async () => {
    const { eventStoreUrl, book, env } = await newEventStoreBook();
    const data = await embedded(book, chainOf([{}], [{}], [{}]));
    editFile(
      logFileOf({ data, book }),
      "UPDATE blocks SET content = edited(content, '(Noted)(?=.*\\n.*\\n$)', 'Faked')",
    );
    const run = await migrate(data, env);
    expect(run).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/embedded book.*damaged at position 3/),
    });
    expect(await (await connectTo(eventStoreUrl, book)).head()).toBe(0);
  });

  test('says what is missing', async () => {
    const { env } = await newEventStoreBook();
    const [noUrl, noBook] = await Promise.all([migrate(scratchFolder(), {}), migrate(scratchFolder(), env)]);
    expect(noUrl).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Set DAYBOOK_EVENTSTORE_URL to the EventStoreDB to copy to.\n'),
    });
    expect(noBook).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no embedded book') });
  });
});

describe('daybook migrate to the EventStoreDB double', () => {
  test('goes on where it was interrupted', async () => {
    const double = await startEventStoreDouble();
    const env = { DAYBOOK_EVENTSTORE_URL: double.url };
    const commits = chainOf(...Array(3).fill([{ data: { text: 'x'.repeat(600_000) } }, {}]));
    const data = await embedded('main', commits);
    double.appendFaults.plan('lands, then drops the connection', { stream: /\.log$/ });
    expect(await migrate(data, env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Run it again'),
    });
    expect(await migrate(data, env)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Copied 4 of 6/),
    });
    expect(await (await connectTo(double.url)).readCommits(0, 10)).toEqual(commits.map(stored));
  });

  test('finds a copy that was damaged', async () => {
    const double = await startEventStoreDouble();
    const commits = chainOf([{}], [{}]);
    const target = await connectTo(double.url);
    await target.append(0, [{ ...commits[0], receipts: 'added' }]);
    const run = await migrate(await embedded('main', commits), { DAYBOOK_EVENTSTORE_URL: double.url });
    expect(run).toMatchObject({ code: 1, stderr: expect.stringMatching(/the copy.*damaged at position 1/) });
  });
});
