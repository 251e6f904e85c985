import { chainOf } from '../contracts/commits';
import type { EventStoreDbDouble } from '../doubles/eventstoredb/server';
import { openBook } from '../support/book';
import { type Client, money } from '../support/client';
import { connectTo, positionsIn, startEventStoreDouble } from '../support/eventstoredb';
import { startServer } from '../support/process';
import { eventually } from '../support/scratch';

const UNAVAILABLE = { code: 'STORE_UNAVAILABLE' };

async function openAccounts(api: Client) {
  for (const id of ['a', 'b']) await api.post('/accounts', { id, name: id, type: 'ASSET', currency: 'PLN' });
}

function allLinked({ streams }: EventStoreDbDouble) {
  const expected = () => JSON.stringify({ position: streams.records('daybook.main.log').length });
  return eventually(() => streams.records('daybook.main.linked').at(-1)?.metadata.toString() === expected());
}

test('a server outlasts an election in which calls fail while no leader can be found', async () => {
  const double = await startEventStoreDouble();
  const cluster = double.url.replace('esdb:', 'esdb+discover:') + '&maxDiscoverAttempts=5';
  const { api, url, child, output } = await startServer({ env: { DAYBOOK_EVENTSTORE_URL: cluster } });
  await openAccounts(api);
  await allLinked(double);
  double.readFaults.plan('hangs', { stream: /stream\.account-/, times: 2 });
  const reads = ['a', 'b'].map((id) =>
    fetch(`${url}/v1/events?stream=account-${id}`).then(
      ({ status }) => status,
      () => output.stderr,
    ),
  );
  await eventually(() => double.readFaults.struck === 2);

  const { gossips } = double.calls;
  double.isElecting = true;
  double.refuseHungRead();
  await eventually(() => double.calls.gossips > gossips, 'the search for a leader');
  double.refuseHungRead();
  expect(await Promise.all(reads)).toEqual([503, 503]);

  double.isElecting = false;
  await eventually(async () => child.exitCode !== null || (await fetch(`${url}/health/ready`)).ok);
  await api.post('/transfers', { from: 'a', to: 'b', amount: money(5) });
  expect(child.exitCode).toBeNull();
});

describe('a new leader whose index is behind', () => {
  /** The successor has the log, but none of the links. */
  async function linkedBook() {
    const first = await startEventStoreDouble();
    const writer = await connectTo(first.url);
    await writer.append(0, chainOf([{}], [{}]));
    const second = await startEventStoreDouble(first.streams);
    second.indexedUpTo = first.streams.records('daybook.main.log').at(-1)!.position;
    await writer.close();
    const store = await connectTo(first.url);
    expect(await positionsIn(store, 'note-1')).toEqual([1, 2]);
    return { first, second, store };
  }

  test('is not believed that a stream is empty', async () => {
    const { first, second, store } = await linkedBook();
    first.leader = second;
    await expect(positionsIn(store, 'note-1')).rejects.toMatchObject(UNAVAILABLE);
    await expect(store.streamHeads(['note-1'], 2)).rejects.toMatchObject(UNAVAILABLE);
    second.indexedUpTo = undefined;
    expect(await positionsIn(store, 'note-1')).toEqual([1, 2]);
  });

  test('is not believed that the log ends before a position that it is known to have reached', async () => {
    const { second } = await linkedBook();
    second.indexedUpTo = second.streams.records('daybook.main.log')[0].position;
    const store = await connectTo(second.url);
    const filter = { after: 0, upTo: 2, freshAs: 2, limit: 10, stream: 'note-1' };
    await expect(store.readEvents(filter)).rejects.toMatchObject(UNAVAILABLE);
    await expect(store.streamHeads(['note-1'], 2)).rejects.toMatchObject(UNAVAILABLE);
  });

  test('cannot borrow the proof that the old leader gave a moment before', async () => {
    const { first, second, store } = await linkedBook();
    first.beforeRead = (stream) => {
      if (stream.endsWith('note-1')) first.leader = second;
    };
    await expect(positionsIn(store, 'note-1')).rejects.toMatchObject(UNAVAILABLE);
  });

  test('does not make a retried transfer count twice', async () => {
    const first = await startEventStoreDouble();
    const { api, close } = await openBook({ eventStoreUrl: first.url });
    await openAccounts(api);
    const transfer = () =>
      api.call('POST', '/transfers', { from: 'a', to: 'b', amount: money(5) }, { 'idempotency-key': 'once' });
    await transfer();
    await allLinked(first);
    await close();

    const restarted = await openBook({ eventStoreUrl: first.url });
    await restarted.api.post('/transfers', { from: 'a', to: 'b', amount: money(1) });
    const second = await startEventStoreDouble(first.streams);
    const [keyStream] = first.streams.names().filter((name) => name.includes('.stream.key-'));
    second.indexedUpTo = first.streams.records(keyStream)[0].position - 1;
    // The index catches up just after the key was looked for, in time for the write.
    second.beforeRead = (stream) => {
      if (stream === keyStream) setImmediate(() => (second.indexedUpTo = undefined));
    };
    first.leader = second;
    const retry = () =>
      restarted.api.call(
        'POST',
        '/transfers',
        { from: 'a', to: 'b', amount: money(5) },
        { 'idempotency-key': 'once' },
      );
    await retry();
    second.indexedUpTo = undefined;
    await eventually(async () => (await retry()).status === 201);
    expect((await restarted.api.get('/accounts/b')).balance).toEqual(money('6.00'));
    await restarted.close();
  });
});
