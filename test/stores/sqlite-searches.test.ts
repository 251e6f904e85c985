import { statSync } from 'node:fs';
import { join } from 'node:path';
import { defineCollection, type ReadStore, SqliteReadStore } from '@daybook/read-store';
import { Searcher } from '../../libs/read-store/sqlite/searcher';
import { findPage } from '../../projections/runner/paging';
import { scratchFolder } from '../support/scratch';

interface Row {
  id: string;
  position: number;
  day?: string;
  features?: object;
  padding?: string;
}

const rows = defineCollection<Row>('rows', { position: 'sequence', day: 'text', features: 'map' }, [['day']]);
const model = { name: 'rows', version: 1, collections: [rows] };
const opened: ReadStore[] = [];
afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));

async function storeOf(count: number, fields: (n: number) => Partial<Row>, threads = false) {
  // A worker thread runs the built files, which Jest does not transform.
  const type = threads ? jest.requireActual('../../dist/libs/read-store').SqliteReadStore : SqliteReadStore;
  const file = join(scratchFolder(), 'views.sqlite');
  const store: ReadStore = await type.open(file, { threads });
  opened.push(store);
  await store.prepare(model);
  let from = 0;
  const write = (length: number) => {
    const documents = Array.from(
      { length },
      (_, n) => [`r${n}`, { id: `r${n}`, position: n, ...fields(n) }] as const,
    );
    const advances = [{ model, from, to: { position: ++from, hash: 'h' } }];
    return store.write({ advances, changes: new Map([[rows, new Map(documents)]]) });
  };
  await write(count);
  return { store, file, write };
}

test('a long search moves to another thread, and short ones are answered meanwhile', async () => {
  const { store } = await storeOf(12_000, (n) => ({ features: { size: n % 4 } }), true);
  const order: unknown[] = [];
  const long = store.read((reader) => reader.count(rows, { field: 'features.size', gte: 3 }));
  void long.then((count) => order.push(count));
  await new Promise(setImmediate);
  order.push((await store.read((reader) => reader.get(rows, 'r7')))?.id);
  await long;
  expect(order).toEqual(['r7', 3000]);
});

test('a search stops at its allowance, which a range keeps within by its index', async () => {
  const { file } = await storeOf(5000, (n) => ({ day: String(10_000 + n), features: { size: n } }));
  const searcher = new Searcher(file, { steps: 1500, alternatives: 8 });
  const find = (where: object) =>
    searcher.find(rows, { where: where as never, orderBy: ['position'], limit: 5 }).rows;
  expect(() => find({ field: 'features.size', eq: 4999 })).toThrow('more than the 1500 steps');
  expect(() => find({ field: 'day', contains: 'never' })).toThrow('more than the 1500 steps');
  for (const range of [{ gte: '14990' }, { gte: '1' }, { gte: '13000', lt: '13100' }])
    expect(find({ field: 'day', ...range })).toHaveLength(5);
  searcher.close();
});

test('a page ends once it passes 16 MiB, and builds no view beyond that', async () => {
  const { store } = await storeOf(30, () => ({ padding: 'ż'.repeat(512 * 1024) }));
  const toView = jest.fn((row: Row) => row);
  const page = async (cursor?: string) =>
    (
      await store.read((reader) => findPage(reader, rows, { orderBy: ['position'] }, { cursor }, toView))
    ).orThrow();
  const first = await page();
  expect([first.items.length, toView.mock.calls.length]).toEqual([16, 16]);
  const second = await page(first.next!);
  expect([second.items[0].position, second.items.length, second.next]).toEqual([16, 14, null]);
});

test('the WAL shrinks again after a large batch', async () => {
  const { file, write } = await storeOf(70, () => ({ padding: 'x'.repeat(2 ** 20) }));
  expect(statSync(`${file}-wal`).size).toBeGreaterThan(70 * 2 ** 20);
  await write(1);
  expect(statSync(`${file}-wal`).size).toBeLessThanOrEqual(64 * 2 ** 20);
});
