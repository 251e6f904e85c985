import { randomBytes } from 'node:crypto';
import {
  appendSize,
  type EventFilter,
  type EventStore,
  MAX_APPEND_SIZE,
  MAX_COMMIT_BYTES,
  storedBytes,
} from '@daybook/event-store';
import { chainOf, commitAfter, stored } from './commits';

/** Makes an empty book, and returns a function that opens one more connection to it. */
export type NewLog = () => Promise<() => Promise<EventStore>> | (() => Promise<EventStore>);

/** What every adapter of the log must do. */
export function eventStoreContract(newLog: NewLog) {
  let store: EventStore;
  let connect: () => Promise<EventStore>;
  const opened: EventStore[] = [];
  const positions = async (filter: Partial<EventFilter>) =>
    (await store.readEvents({ after: 0, limit: 1000, ...filter })).map(({ position }) => position);

  beforeEach(async () => {
    const open = await newLog();
    connect = async () => opened[opened.push(await open()) - 1];
    store = await connect();
  });

  afterEach(async () => {
    for (const one of opened.splice(0)) await one.close();
  });

  test('an empty log has nothing', async () => {
    expect(await store.head()).toBe(0);
    expect(await store.readCommits(0, 10)).toEqual([]);
    expect(await positions({})).toEqual([]);
    expect(await positions({ stream: 'note-1', newestFirst: true })).toEqual([]);
    expect(await store.loadSnapshot('note-1')).toBeUndefined();
    expect(await store.loadCheckpoint('publisher')).toBe(0);
  });

  test('commits come back byte for byte, on another connection too', async () => {
    const first = commitAfter(
      undefined,
      [{ data: { text: 'é😀\u0000\n"', n: 1e21 } }, {}],
      '[["key",{"value": 1.0}]]',
    );
    const second = commitAfter(first, [{}]);
    expect(await store.append(0, [first, second])).toBe('appended');
    const other = await connect();
    expect(await other.head()).toBe(3);
    expect(await other.readCommits(0, 100)).toEqual([stored(first), stored(second)]);
    expect(await other.readEvents({ after: 1, limit: 5, stream: 'note-1' })).toEqual([
      { position: 2, header: first.header, body: first.events[1] },
      { position: 3, header: second.header, body: second.events[0] },
    ]);
    expect(await other.readEvents({ after: 1, limit: 1 })).toEqual([
      { position: 2, header: first.header, body: first.events[1] },
    ]);
  });

  test('an append at any position but the head stores nothing', async () => {
    const [first, second] = chainOf([{}], [{}]);
    expect(await store.append(1, [second])).toBe('conflict');
    await store.append(0, [first]);
    expect(await store.append(0, chainOf([{ streams: ['note-2'] }], [{}]))).toBe('conflict');
    expect(await store.append(1, [second])).toBe('appended');
    expect([await store.head(), await positions({ stream: 'note-2' })]).toEqual([2, []]);
  });

  test('an append of nothing checks the position', async () => {
    expect(await store.append(0, [])).toBe('appended');
    await (await connect()).append(0, chainOf([{}]));
    expect([await store.append(0, []), await store.append(1, [])]).toEqual(['conflict', 'appended']);
  });

  test('repeating an append stores nothing twice', async () => {
    const commits = chainOf([{}, {}], [{}]);
    await store.append(0, commits);
    await store.append(0, commits);
    expect([await store.head(), await positions({ stream: 'note-1' })]).toEqual([3, [1, 2, 3]]);
  });

  test('of rival writers at one position exactly one wins', async () => {
    const rivals = [store, await connect(), await connect()];
    const commits = rivals.map((_, rival) => commitAfter(undefined, [{ data: { rival } }]));
    const outcomes = await Promise.all(rivals.map((rival, index) => rival.append(0, [commits[index]])));
    expect(outcomes.toSorted()).toEqual(['appended', 'conflict', 'conflict']);
    expect(await store.readCommits(0, 10)).toEqual([stored(commits[outcomes.indexOf('appended')])]);
  });

  test('commits are read whole, from the one that holds the next position', async () => {
    await store.append(0, chainOf([{}, {}, {}], [{}, {}], [{}], [{}]));
    const firsts = async (after: number, limit: number) =>
      (await store.readCommits(after, limit)).map((c) => [c.first, c.events.length]);
    expect(await firsts(0, 1)).toEqual([[1, 3]]);
    expect(await firsts(2, 1)).toEqual([[1, 3]]);
    expect(await firsts(0, 4)).toEqual([
      [1, 3],
      [4, 2],
    ]);
    expect(await firsts(4, 100)).toEqual([
      [4, 2],
      [6, 1],
      [7, 1],
    ]);
    expect(await firsts(7, 100)).toEqual([]);
    expect(await firsts(99, 100)).toEqual([]);
  });

  test('events are filtered by position, stream and type, in both directions', async () => {
    const events = Array.from({ length: 12 }, (_, i) => ({
      type: i % 3 ? 'Noted' : 'Marked',
      streams: ['note-all', `note-${i % 2}`],
    }));
    await store.append(0, chainOf(events.slice(0, 5), events.slice(5, 6), events.slice(6)));
    expect(await positions({ after: 3, upTo: 6 })).toEqual([4, 5, 6]);
    expect(await positions({ stream: 'note-1' })).toEqual([2, 4, 6, 8, 10, 12]);
    expect(await positions({ stream: 'note-1', after: 4, upTo: 9 })).toEqual([6, 8]);
    expect(await positions({ stream: 'note-all', after: 7, limit: 2 })).toEqual([8, 9]);
    expect(await positions({ type: 'Marked', limit: 3 })).toEqual([1, 4, 7]);
    expect(await positions({ type: 'Marked', stream: 'note-1' })).toEqual([4, 10]);
    expect(await positions({ newestFirst: true, limit: 2 })).toEqual([12, 11]);
    expect(await positions({ newestFirst: true, stream: 'note-0', after: 3, upTo: 10 })).toEqual([9, 7, 5]);
    expect(await positions({ newestFirst: true, type: 'Marked', upTo: 9, limit: 2 })).toEqual([7, 4]);
    expect([
      await positions({ upTo: 0 }),
      await positions({ after: 99 }),
      await positions({ upTo: 0, newestFirst: true }),
    ]).toEqual([[], [], []]);
  });

  test('stream names are text', async () => {
    const names = [
      'a-$x.y',
      'a-A/B 7',
      'a-Żółw😀',
      'a-1@2',
      "a-' OR 1=1",
      'a-x',
      'a-X',
      'a-%',
      '$all',
      'log',
    ];
    await store.append(0, chainOf(names.map((name) => ({ streams: [name] }))));
    for (const [index, stream] of names.entries()) expect(await positions({ stream })).toEqual([index + 1]);
  });

  test('the largest commit fits one append, whether of one event or of thousands', async () => {
    const large = commitAfter(undefined, [{ data: { text: 'x'.repeat(MAX_COMMIT_BYTES - 400) } }]);
    const many = commitAfter(
      large,
      Array.from({ length: 2400 }, () => ({
        type: 'InstanceMappedToResource',
        data: { text: 'x'.repeat(260) },
      })),
    );
    for (const commit of [large, many]) {
      expect(storedBytes(commit)).toBeLessThanOrEqual(MAX_COMMIT_BYTES);
      expect(appendSize(commit)).toBeLessThanOrEqual(MAX_APPEND_SIZE);
      expect(await store.append(commit.first - 1, [commit])).toBe('appended');
    }
    expect(store.maxAppendSize).toBeGreaterThanOrEqual(MAX_APPEND_SIZE);
    expect(await store.readCommits(1500, 1)).toEqual([stored(many)]);
    expect(await positions({ stream: 'note-1', after: 2398 })).toEqual([2399, 2400, 2401]);
  });

  test('a snapshot may be of any size, and an older one does not replace a newer', async () => {
    await store.append(0, chainOf([{}, {}, {}]));
    const content = randomBytes(2_500_000);
    await store.saveSnapshots([{ stream: 'note-1', position: 1, content: Buffer.from('old') }]);
    await store.saveSnapshots([
      { stream: 'note-1', position: 3, content },
      { stream: 'note-2', position: 1, content: Buffer.from('two') },
    ]);
    await store.saveSnapshots([{ stream: 'note-1', position: 2, content: Buffer.from('late') }]);
    const loaded = await (await connect()).loadSnapshot('note-1');
    expect([loaded?.position, content.equals(loaded!.content)]).toEqual([3, true]);
    expect(Buffer.from((await store.loadSnapshot('note-2'))!.content).toString()).toBe('two');
    expect(await store.head()).toBe(3);
  });

  test('the last events of many streams are found at once, up to a position', async () => {
    const odd = 'a-\' \\"Żółw😀,{}';
    const events = Array.from({ length: 80 }, (_, n) => ({ streams: ['note-all', `note-${n}`] }));
    await store.append(0, chainOf(events, [{ streams: [odd, 'note-all'] }]));
    const asked = ['note-all', odd, ...Array.from({ length: 100 }, (_, n) => `note-${n + 39}`)];
    const other = await connect();
    expect(Object.fromEntries(await other.streamHeads(asked, 40))).toEqual({ 'note-all': 40, 'note-39': 40 });
    const heads = await other.streamHeads(asked, 81);
    expect([heads.size, heads.get('note-all'), heads.get(odd), heads.get('note-79')]).toEqual([
      43, 81, 81, 80,
    ]);
    expect((await other.streamHeads([], 81)).size).toBe(0);
  });

  test('a read may stop at its bytes, but never short of them', async () => {
    await store.append(0, chainOf(...Array(6).fill([{ data: { text: 'é'.repeat(500) } }])));
    for (const stream of [undefined, 'note-1']) {
      expect((await positions({ stream, maxBytes: 2500 })).slice(0, 3)).toEqual([1, 2, 3]);
      expect((await positions({ stream, maxBytes: 1, newestFirst: true }))[0]).toBe(6);
    }
    expect((await store.readCommits(0, 100, 3000)).slice(0, 3).map(({ first }) => first)).toEqual([1, 2, 3]);
  });

  test('a register is replaced only at the revision that was read, by one of those who race', async () => {
    const other = await connect();
    expect(await store.loadRegister('lease')).toBeUndefined();
    expect(await store.replaceRegister('lease', 1, 'too soon')).toBe(false);
    for (const revision of [0, 1]) {
      const values = [`{"ż": ${revision}}`, `😀 ${revision}`];
      const won = await Promise.all(
        [store, other].map((one, at) => one.replaceRegister('lease', revision, values[at])),
      );
      expect(won.filter(Boolean)).toHaveLength(1);
      expect(await other.loadRegister('lease')).toEqual({
        revision: revision + 1,
        value: values[won.indexOf(true)],
      });
    }
    expect(await store.loadRegister('other')).toBeUndefined();
  });

  test('a checkpoint only moves forward', async () => {
    for (const position of [4, 9, 7]) await store.saveCheckpoint('publisher', position);
    expect([
      await (await connect()).loadCheckpoint('publisher'),
      await store.loadCheckpoint('other'),
    ]).toEqual([9, 0]);
  });
}
