import { join } from 'node:path';
import { defineCollection, SqliteReadStore } from '@daybook/read-store';
import { scratchFolder } from '../support/scratch';
import type { Projection } from '../../projections/runner/projection';
import { ProjectionRunner } from '../../projections/runner/runner';

const pages = defineCollection<{ id: string; text: string; touched?: boolean }>('pages');

test('small events about large documents are projected a few at a time', async () => {
  const commits = Array.from({ length: 40 }, (_, n) => ({
    first: n + 1,
    header: '{"recordedAt":"2024-01-01T00:00:00.000Z"}',
    events: [String(n)],
    receipts: '',
    hash: `h${n}`,
  }));
  const log = { readCommits: async (after: number, limit: number) => commits.slice(after, after + limit) };
  const codec = { decode: (id: string) => ({ type: 'Touched', data: { id }, streams: [] }) };
  const stored: number[] = [];
  const projection = {
    name: 'pages',
    version: 1,
    collections: [pages],
    events: { types: { Touched: {} } },
    async project(events, documents) {
      for (const { data } of events) await documents.update(pages, data.id, () => ({ touched: true }));
      stored.push(events.length);
    },
  } as unknown as Projection;
  const store = await SqliteReadStore.open(join(scratchFolder(), 'views.sqlite'));
  await store.prepare(projection);
  const large = commits.map(({ events: [id] }) => [id, { id, text: 'x'.repeat(2 ** 20) }] as const);
  await store.write({ advances: [], changes: new Map([[pages, new Map(large)]]) });

  const runner = new ProjectionRunner(log, store, codec as never, [projection]);
  while (await runner.step());
  expect(runner.statuses).toEqual([{ name: 'pages', position: 40, error: null }]);
  expect(stored.reduce((sum, count) => sum + count)).toBe(40);
  expect(Math.max(...stored)).toBeLessThan(32);
  await store.close();
});
