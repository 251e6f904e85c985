import { inspect } from 'node:util';
import { STORAGE_FORMAT } from '@daybook/event-store';
import { EventStoreDBClient, jsonEvent } from '@eventstore/db-client';
import { chainOf, commitAfter, stored } from '../contracts/commits';
import { openBook } from '../support/book';
import { money } from '../support/client';
import { connectTo, positionsIn, startEventStoreDouble } from '../support/eventstoredb';
import { eventually } from '../support/scratch';

const LOG = { stream: /\.log$/ };
const UNKNOWN = { code: 'OUTCOME_UNKNOWN' };
const UNAVAILABLE = { code: 'STORE_UNAVAILABLE' };

async function emptyBook(options = '') {
  const double = await startEventStoreDouble();
  return { double, store: await connectTo(double.url + options) };
}

describe('a write to the EventStoreDB double', () => {
  test.each([
    'lands, then times out',
    'lands, then drops the connection',
    'lands, then hangs',
    'drops the connection',
    'lands late',
  ] as const)('that %s is in doubt, and is stored once when repeated', async (fault) => {
    const { double, store } = await emptyBook('&defaultDeadline=2000');
    const commits = chainOf([{}, {}], [{}]);
    double.appendFaults.plan(fault, LOG);
    await expect(store.append(0, commits)).rejects.toMatchObject(UNKNOWN);
    expect(await store.append(0, commits)).toBe('appended');
    double.landLateWrites();
    expect(await store.readCommits(0, 10)).toEqual(commits.map(stored));
    expect(await positionsIn(store, 'note-1')).toEqual([1, 2, 3]);
  });

  test('that lands late wins against another that was decided at the same position', async () => {
    const { double, store } = await emptyBook();
    const [late, other] = [chainOf([{ streams: ['note-late'] }]), chainOf([{}])];
    double.appendFaults.plan('lands late', LOG);
    await expect(store.append(0, late)).rejects.toMatchObject(UNKNOWN);
    double.landLateWrites();
    expect(await store.append(0, other)).toBe('conflict');
    expect([await positionsIn(store, 'note-late'), await positionsIn(store, 'note-1')]).toEqual([[1], []]);
  });

  test('that is refused outright is known not to have landed', async () => {
    const { double, store } = await emptyBook();
    double.appendFaults.plan('is not ready', LOG);
    await expect(store.append(0, chainOf([{}]))).rejects.toMatchObject(UNAVAILABLE);
    const tooLarge = chainOf([{ data: { text: 'x'.repeat(1024 * 1024) } }]);
    await expect(store.append(0, tooLarge)).rejects.toMatchObject(UNAVAILABLE);
    expect(await store.head()).toBe(0);
  });

  test('that lands without an answer is one transfer to the caller', async () => {
    const double = await startEventStoreDouble();
    const { api, close } = await openBook({ eventStoreUrl: double.url });
    for (const id of ['a', 'b'])
      await api.post('/accounts', { id, name: id, type: 'ASSET', currency: 'PLN' });
    double.appendFaults.plan('lands, then times out', LOG);
    double.appendFaults.plan('lands, then drops the connection', LOG);
    await api.post('/transfers', { from: 'a', to: 'b', amount: money(5) });
    expect(double.appendFaults.struck).toBe(2);
    expect((await api.get('/accounts/b')).balance).toEqual(money('5.00'));
    await close();
  });
});

describe('a read from the EventStoreDB double', () => {
  const commits = chainOf(Array(30).fill({}), Array(10).fill({}));

  async function linkedBook(options = '') {
    const { double, store } = await emptyBook();
    await store.append(0, commits);
    await store.close();
    return { double, store: await connectTo(double.url + options) };
  }

  test('that hangs is given up and cancelled', async () => {
    const { double, store } = await linkedBook('&defaultDeadline=2000');
    double.readFaults.plan('hangs');
    await expect(store.head()).rejects.toMatchObject(UNAVAILABLE);
    await eventually(() => double.calls.openReads === 0, 'the read to be cancelled');
    expect(await store.head()).toBe(40);
  });

  test('that loses its connection is made again', async () => {
    const { double, store } = await linkedBook();
    double.readFaults.plan('drops the connection');
    expect([await store.head(), double.readFaults.struck]).toEqual([40, 1]);
  });

  test('of the log that is cut short goes on to the end of the commit', async () => {
    const { double, store } = await linkedBook();
    await store.head();
    double.readFaults.plan('is cut short', { ...LOG, times: 2 });
    expect(await store.readCommits(0, 35)).toEqual(commits.map(stored));
    expect(double.readFaults.struck).toBe(2);
  });

  test.each(['is cut short', 'fails midway'] as const)('that %s never passes for the end', async (fault) => {
    const { double, store } = await linkedBook();
    double.readFaults.plan(fault, LOG);
    await expect(store.head()).rejects.toMatchObject(UNAVAILABLE);
    double.readFaults.plan(fault, { stream: /note-1/ });
    await expect(positionsIn(store, 'note-1')).rejects.toMatchObject(UNAVAILABLE);
    expect(await positionsIn(store, 'note-1')).toHaveLength(40);
  });

  test.each([{}, { stream: 'note-1' }])('of %j stops at maxBytes, from either end', async (filter) => {
    const { double, store } = await linkedBook();
    const maxBytes = Buffer.byteLength(commits[0].events[0]) * 2.5;
    const read = async (more: object) =>
      (await store.readEvents({ after: 0, limit: 40, maxBytes, ...filter, ...more })).map(
        (one) => one.position,
      );
    expect(await read({})).toEqual([1, 2, 3]);
    expect(await read({ newestFirst: true })).toEqual([40, 39, 38]);
    expect(await store.readCommits(0, 40, maxBytes)).toEqual([stored(commits[0])]);
    await eventually(() => double.calls.openReads === 0, 'the reads to be cancelled');
  });

  test('of the heads of streams takes one call for each, and one for the proof', async () => {
    const { double, store } = await linkedBook();
    await store.append(40, [commitAfter(commits[1], [{ streams: ['note-2'] }])]);
    await store.close();
    const reader = await connectTo(double.url);
    const headsAt = async (upTo: number) => [
      ...(await reader.streamHeads(['note-1', 'note-2', 'note-3'], upTo)),
    ];
    expect(await headsAt(7)).toEqual([['note-1', 7]]);
    const { reads } = double.calls;
    expect(await headsAt(41)).toEqual([
      ['note-1', 40],
      ['note-2', 41],
    ]);
    expect(double.calls.reads - reads).toBe(4);
  });

  test('of a truncated log is refused, by position and through links', async () => {
    const { double, store } = await linkedBook();
    await EventStoreDBClient.connectionString(double.url).setStreamMetadata(
      'daybook.main.log',
      { maxCount: 5 },
      { credentials: { username: 'admin', password: 'any' } },
    );
    await expect(store.readCommits(0, 1)).rejects.toThrow(/records of daybook.main.log are missing/);
    await expect(positionsIn(store, 'note-1')).rejects.toThrow(/damaged at position 1$/);
  });

  test('of a record that another program wrote names its position', async () => {
    const { double, store } = await linkedBook();
    await EventStoreDBClient.connectionString(double.url).appendToStream(
      'daybook.main.log',
      jsonEvent({ type: 'Foreign', data: {} }),
      { credentials: { username: 'admin', password: 'any' } },
    );
    await expect(store.readCommits(40, 1)).rejects.toThrow(/damaged at position 41$/);
  });

  test('of a log that has lost events is refused', async () => {
    const { double, store } = await linkedBook();
    await store.head();
    double.streams.cut('daybook.main.log', 30);
    expect(await store.append(40, [commitAfter(commits[1], [{}])])).toBe('conflict');
    await expect(store.head()).rejects.toThrow(/ends at 30, but once reached 40/);
  });

  test('of a snapshot that was only partly replaced finds none', async () => {
    const { double, store } = await linkedBook();
    const snapshot = (position: number) => ({
      stream: 'note-1',
      position,
      content: Buffer.alloc(1_100_000, position),
    });
    await store.saveSnapshots([snapshot(1)]);
    double.appendFaults.plan('is not ready', { stream: /snapshot\.0/ });
    await expect(store.saveSnapshots([snapshot(2)])).rejects.toMatchObject(UNAVAILABLE);
    expect(await store.loadSnapshot('note-1')).toBeUndefined();
    await store.saveSnapshots([snapshot(3)]);
    expect((await store.loadSnapshot('note-1'))?.position).toBe(3);
  });
});

describe('a connection to the EventStoreDB double', () => {
  test('fails while the server is away, and works again when it is back', async () => {
    const { double, store } = await emptyBook();
    await double.stop();
    await expect(store.head()).rejects.toMatchObject(UNAVAILABLE);
    await expect(store.append(0, chainOf([{}]))).rejects.toMatchObject(UNAVAILABLE);
    await double.start();
    await eventually(() => store.append(0, chainOf([{}])).catch(() => undefined), 'an append');
    expect(await positionsIn(store, 'note-1')).toEqual([1]);
  });

  test('follows the leader, for writes and for reads', async () => {
    const { double: first, store } = await emptyBook();
    const second = await startEventStoreDouble(first.streams);
    first.leader = second;
    expect(await store.append(0, chainOf([{}]))).toBe('appended');
    expect(second.calls.appends).toBeGreaterThan(0);
    const reader = await connectTo(second.url);
    [first.leader, second.leader] = [undefined, first];
    const { reads } = first.calls;
    expect(await reader.head()).toBe(1);
    expect(first.calls.reads).toBeGreaterThan(reads);
  });

  test('reads a book of format 1, and raises its format only when told to', async () => {
    const { double, store } = await emptyBook();
    const commits = chainOf([{}, {}], [{}]);
    await store.append(0, commits.slice(0, 1));
    const formats = double.streams.records('daybook.main.format');
    const log = double.streams.records('daybook.main.log');
    const { hash, header, receipts } = commits[0];
    formats[0].metadata = Buffer.from('{"format":1}');
    log[0].metadata = Buffer.from([2, hash, header, receipts].join('\n'));
    log[1].metadata = Buffer.from('{"i":1}');

    const upgraded = await connectTo(double.url);
    expect(formats).toHaveLength(1);
    await upgraded.markFormat();
    expect(formats.at(-1)!.metadata.toString()).toBe(`{"format":${STORAGE_FORMAT}}`);
    await upgraded.append(2, commits.slice(1));
    expect(await upgraded.readCommits(0, 10)).toEqual(commits.map(stored));
    // Format 1 needs a number here.
    expect(log[2].metadata.toString()).toMatch(/^#1\n/);
  });

  test('refuses a book of a newer format, and writes nothing', async () => {
    const { double } = await emptyBook();
    const [format] = double.streams.records('daybook.main.format');
    expect(format.metadata.toString()).toBe(`{"format":${STORAGE_FORMAT}}`);
    format.metadata = Buffer.from('{"format":99}');
    const { appends } = double.calls;
    await expect(connectTo(double.url)).rejects.toThrow(/storage format 99.*Upgrade Daybook/);
    expect(double.calls.appends).toBe(appends);
  });

  test.each([
    ['esdb://keeper:s3cret@HOST?tls=false&odd=1', /unavailable/],
    ['esdb://keeper:s3@cret@HOST?tls=false', /unavailable/],
    ['esdb://keeper:s3cret@HOST?tls=false&keepAliveInterval=x', /malformed/],
    ['esdb://keeper:s3cret%@HOST?tls=false', /percent-encoded/],
    ['esdb://keeper:s3cret@HOST?tls=false&defaultDeadline=0', /defaultDeadline/],
    ['https://keeper:s3cret@HOST', /must start with/],
    ['esdb://HOST', /must name a user/],
  ])('to %s fails without showing credentials', async (url, message) => {
    const double = await startEventStoreDouble();
    double.appendFaults.plan('is not ready');
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const error = await connectTo(url.replace('HOST', `127.0.0.1:${double.port}`)).catch((thrown) => thrown);
    const shown = inspect([error, warn.mock.calls], { depth: 10 });
    warn.mockRestore();
    expect(error.message).toMatch(message);
    expect(shown).not.toMatch(/keeper|s3|cret/);
  });
});
