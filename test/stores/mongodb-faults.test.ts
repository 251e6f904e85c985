import { inspect } from 'node:util';
import { openReadStore } from '@daybook/read-store';
import { Collection } from 'mongodb';
import { OVERDUE_MS } from '../../libs/read-store/mongodb/errors';
import type { Fault } from '../doubles/mongodb/mongo-double';
import { startMongoDouble } from '../support/mongodb';
import { batch, openTallies, right, seenBy, tallies } from '../support/mongodb-tallies';
import { eventually } from '../support/scratch';

const UNAVAILABLE = { code: 'STORE_UNAVAILABLE' };
const MID_BATCH = { command: 'update', collection: 'right' };

/** A leader that has stored one batch, and a way to connect others. */
async function afterOneBatch(options = '') {
  const double = await startMongoDouble();
  const open = (name: string) =>
    openTallies({ mongoUrl: `${double.url}&appName=${name}&${options}`, book: 'main' }, 200);
  const store = await open('leader');
  expect([await store.lead(), await store.write(batch(1))]).toEqual([true, true]);
  return { double, store, open };
}

const succeeds = (call: () => Promise<unknown>) => eventually(() => call().catch(() => false));

describe('against the MongoDB double, a batch', () => {
  test.each<[string, Fault]>([
    ['a dropped connection', { effect: 'drop', ...MID_BATCH }],
    ['a write whose answer is lost', { effect: 'lose-answer', ...MID_BATCH }],
    ['a write conflict', { effect: 'WriteConflict', ...MID_BATCH }],
    ['a crash of MongoDB halfway', { effect: 'crash', ...MID_BATCH }],
    ['a crash of MongoDB before the commit', { effect: 'crash', command: 'commitTransaction' }],
    ['a commit whose answer is lost', { effect: 'lose-answer', command: 'commitTransaction' }],
  ])('is stored once despite %s', async (_, fault) => {
    const { double, store } = await afterOneBatch();
    const injected = double.inject(fault);
    expect([await store.write(batch(2)), injected.times]).toEqual([true, 0]);
    expect([await store.write(batch(2)), await seenBy(store)]).toEqual([false, [2, 2, 2]]);
  });

  test('that landed without any answer is reported as a failure, and is not stored twice', async () => {
    const { double, store } = await afterOneBatch();
    double.inject({ effect: 'lose-answer', command: 'commitTransaction', times: Infinity });
    await expect(store.write(batch(2))).rejects.toMatchObject(UNAVAILABLE);
    double.recover();
    expect([await seenBy(store), await store.write(batch(2))]).toEqual([[2, 2, 2], false]);
  });

  test('that could not be aborted does not block the next', async () => {
    const { double, store } = await afterOneBatch();
    double.inject({ effect: 'BadValue', ...MID_BATCH });
    double.inject({ effect: 'drop', command: 'abortTransaction', times: Infinity });
    await expect(store.write(batch(2))).rejects.toMatchObject(UNAVAILABLE);
    expect([await seenBy(store), await store.write(batch(2))]).toEqual([[1, 1, 1], true]);
  });

  describe('whose server dies halfway', () => {
    async function afterTheDeath() {
      const { double, store, open } = await afterOneBatch('serverSelectionTimeoutMS=2500');
      const survivor = await open('survivor');
      double.inject({ effect: 'kill-client', command: 'commitTransaction', client: 'leader' });
      await expect(store.write(batch(2))).rejects.toMatchObject(UNAVAILABLE);
      expect(await seenBy(survivor)).toEqual([1, 1, 1]);
      return { double, store, survivor };
    }

    test('leaves nothing, and its locks do not hold up the takeover', async () => {
      const { double, store, survivor } = await afterTheDeath();
      await eventually(() => survivor.lead());
      expect([await survivor.write(batch(2)), await seenBy(survivor)]).toEqual([true, [2, 2, 2]]);
      double.recover();
      await succeeds(() => seenBy(store));
      expect(await store.write(batch(3))).toBe(false);
    });

    test('does not hold up a reset', async () => {
      const { survivor } = await afterTheDeath();
      await survivor.reset(tallies);
      expect(await seenBy(survivor)).toEqual([0, 0, 0]);
    });
  });
});

describe('against the MongoDB double, the store', () => {
  test('rejects every call in an outage, and recovers by itself', async () => {
    const { double, store, open } = await afterOneBatch('serverSelectionTimeoutMS=2500');
    const rival = await open('rival');
    double.outage();
    const calls = [
      seenBy(store),
      store.write(batch(2)),
      store.prepare(tallies),
      store.reset(tallies),
      rival.lead(),
    ];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject(UNAVAILABLE)));
    await rival.close();
    double.recover();
    await succeeds(async () => (await store.lead()) && store.write(batch(2)));
    expect(await seenBy(store)).toEqual([2, 2, 2]);
  });

  test('gives up on a server that does not answer', async () => {
    const { double, store } = await afterOneBatch('socketTimeoutMS=1000');
    double.inject({ effect: 'hang', collection: 'right', times: Infinity });
    const calls = [seenBy(store), store.write(batch(2))];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject(UNAVAILABLE)));
    double.recover();
    expect([await seenBy(store), await store.write(batch(2))]).toEqual([[1, 1, 1], true]);
  });

  test('gives up on a command that the driver never ends, and goes on with a new session', async () => {
    const { store } = await afterOneBatch();
    const timers = jest.spyOn(globalThis, 'setTimeout');
    const stuck = jest
      .spyOn(Collection.prototype, 'bulkWrite')
      .mockReturnValueOnce(new Promise(() => undefined));
    const writing = store.write(batch(2));
    await eventually(() => stuck.mock.calls.length);
    const [expire] = timers.mock.calls.find(([, delay]) => delay === OVERDUE_MS)!;
    jest.restoreAllMocks();
    expire();
    await expect(writing).rejects.toMatchObject(UNAVAILABLE);
    await eventually(async () => (await store.lead()) && store.write(batch(2)));
    expect(await seenBy(store)).toEqual([2, 2, 2]);
  });

  test.each(['drop', 'crash', 'SnapshotUnavailable'] as const)('reads through a %s', async (effect) => {
    const { double, store } = await afterOneBatch();
    const injected = double.inject({ effect, command: 'find', collection: 'right' });
    expect([await seenBy(store), injected.times]).toEqual([[1, 1, 1], 0]);
  });

  test('keeps its guarantees whatever the URL asks for', async () => {
    const { double, store } = await afterOneBatch('readConcernLevel=local&readPreference=secondary&w=1');
    const sent: Record<string, unknown>[] = [];
    double.on('command', (_, command) => sent.push(command));
    const seen = await store.read(async (reader) => {
      await store.write(batch(2));
      return [(await reader.get(right, 't0'))?.batch, await reader.count(right, { field: 'batch', eq: 1 })];
    });
    expect(seen).toEqual([1, 2]);
    expect(sent.find((command) => command.commitTransaction)?.writeConcern).toMatchObject({ w: 'majority' });
    expect(JSON.stringify(sent)).not.toContain('secondary');
  });

  test('passes on what the work of a read throws, as it is', async () => {
    const { store } = await afterOneBatch();
    const bug = new Error('a bug');
    await expect(store.read(() => Promise.reject(bug))).rejects.toBe(bug);
  });

  test('finishes a reset that died before its indexes were made', async () => {
    const { double, store, open } = await afterOneBatch();
    const replaying = await open('replay');
    double.inject({ effect: 'BadValue', command: 'createIndexes' });
    await expect(replaying.reset(tallies)).rejects.toMatchObject(UNAVAILABLE);
    expect(await seenBy(store)).toEqual([0, 0, 0]);
    await eventually(() => store.write(batch(1)));
    const lefts = [...double.tables].filter(([namespace]) => namespace.startsWith('daybook_main.left.'));
    expect(lefts.map(([, { indexes }]) => indexes.map(({ key }) => key))).toEqual([[{ batch: 1 }]]);
  });

  test('takes over where killing sessions is not allowed', async () => {
    const { double, store, open } = await afterOneBatch();
    const rival = await open('rival');
    const refusal = double.inject({ effect: 'CommandNotFound', command: 'killSessions' });
    await store.close();
    expect([await rival.lead(), await rival.write(batch(2)), refusal.times]).toEqual([true, true, 0]);
  });
});

describe('opening', () => {
  const open = (mongoUrl: string) => openReadStore({ data: 'unused', book: 'main', mongoUrl });

  test.each([
    ['a standalone server', { setName: null, hosts: null }, /standalone.*--replSet rs0.*rs\.initiate\(\)/],
    ['MongoDB 4.4', { maxWireVersion: 9 }, /5\.0 or later/],
  ])('refuses %s, and says what to do', async (_, hello, advice) => {
    await expect(open((await startMongoDouble(hello)).url)).rejects.toThrow(advice);
  });

  test.each([
    ['is down', 'mongodb://clerk:hunter2@HOST/?serverSelectionTimeoutMS=100', /unavailable/],
    ['has no host', 'mongodb://clerk:hunter2@/', /malformed/],
    ['has a slash in its password', 'mongodb://clerk:hunter2/x@HOST/', /malformed/],
    ['has an @ in its password', 'mongodb://clerk:x@HOST/hunter2@HOST/', /malformed/],
    ['has an unknown option', 'mongodb://HOST/?password=hunter2', /malformed/],
  ])('never shows the credentials of a URL that %s', async (_, url, message) => {
    const double = await startMongoDouble();
    double.outage();
    const error = await open(url.replaceAll('HOST', new URL(double.url).host)).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(inspect(error, { depth: 10 })).not.toMatch(/clerk|hunter2/);
  });
});

test('a direct connection to the MongoDB double reads nothing while it is a secondary', async () => {
  const { double, store, open } = await afterOneBatch();
  double.restartAsSecondary();
  const refusal = { problem: { ...UNAVAILABLE, detail: expect.stringContaining('not its primary') } };
  await expect(seenBy(store)).rejects.toMatchObject(refusal);
  await expect(open('late')).rejects.toMatchObject(refusal);
  double.recover();
  expect(await succeeds(() => seenBy(store))).toEqual([1, 1, 1]);
});
