import type { JsonObject } from '@daybook/kernel';
import { defineCollection, type Reader, type ReadStore } from '@daybook/read-store';
import { Documents } from '../../projections/runner/documents';
import { containing, searchTextOf } from '../../projections/runner/filters';
import { MetadataIndex } from '../../projections/runner/metadata-index';
import { findAll, findPage, type Listing, matching } from '../../projections/runner/paging';

interface Item {
  id: string;
  position: number;
  owner?: string;
  searchText?: string;
}

const items = defineCollection<Item>('items', { position: 'sequence', owner: 'text', searchText: 'text' }, [
  ['position'],
  ['owner', 'position'],
]);
const index = new MetadataIndex('item_metadata');
const model = { name: 'items', version: 1, collections: [items, index.collection] };

/** What lists are made of, on top of the port: the same for every adapter. */
export function searchContract(storeOf: () => ReadStore) {
  async function project(work: (documents: Documents) => void) {
    const store = storeOf();
    await store.prepare(model);
    const { changes, from } = await store.read(async (reader) => {
      const documents = new Documents(reader);
      work(documents);
      return { changes: documents.changes, from: (await reader.checkpoint(model)).position };
    });
    const advances = [{ model, from, to: { position: from + 1, hash: 'h' } }];
    expect(await store.write({ advances, changes })).toBe(true);
    return changes;
  }

  function add(documents: Documents, position: number, metadata?: JsonObject, more: Partial<Item> = {}) {
    documents.put(items, { id: `i${position}`, position, ...more });
    index.set(documents, position, metadata);
  }

  /** Follows `next` to the end, and counts the documents that the store hands over. */
  async function list(listing: Partial<Listing<Item>>, limit = 100) {
    const result = { positions: [] as number[], loaded: 0 };
    const counting = (reader: Reader): Reader =>
      Object.assign(Object.create(reader), {
        find: (...args: Parameters<Reader['find']>) =>
          reader.find(...args).then((found) => ((result.loaded += found.length), found)),
      });
    for (let cursor: string | null | undefined; cursor !== null;) {
      const params = { limit, cursor };
      const page = await storeOf().read((reader) =>
        findPage(
          counting(reader),
          items,
          { orderBy: ['position'], ...listing },
          params,
          (item) => item.position,
        ),
      );
      result.positions.push(...page.orThrow().items);
      cursor = page.orThrow().next;
    }
    return result;
  }

  const having = async (wanted: Parameters<MetadataIndex['having']>[0]) =>
    (await list({ having: index.having(wanted) })).positions;

  test('metadata is found by text, number and boolean, and follows its changes', async () => {
    const first = {
      n: 2,
      on: true,
      '$a.b': 'Ż\u0000',
      long: 'x'.repeat(4096),
      empty: '',
      list: [2],
      none: null,
    };
    const changes = await project((documents) => {
      add(documents, 1, first);
      add(documents, 2, { n: '2', on: false });
      add(documents, 3, { n: '02' });
      add(documents, 4);
    });
    expect(changes.get(index.collection)?.size).toBe(8);
    expect(await having({ n: '2' })).toEqual([1, 2]);
    expect(await having({ n: 2, on: 'true', '$a.b': 'Ż\u0000', long: first.long, empty: '' })).toEqual([1]);
    expect([await having({ list: '2' }), await having({ none: 'null' }), await having({})]).toEqual([
      [],
      [],
      [1, 2, 3, 4],
    ]);

    await project((documents) => index.set(documents, 1, { n: 3, on: true }, first));
    expect([await having({ n: 2 }), await having({ n: 3, on: true }), await having({ empty: '' })]).toEqual([
      [2],
      [1],
      [],
    ]);
  });

  test('inherited and own metadata, another filter and paging give what a scan gives, in both orders', async () => {
    const all: (Item & { metadata: JsonObject })[] = [];
    await project((documents) => {
      for (let group = 0; group < 50; group++) {
        const shared = { a: group % 2, b: group % 3 };
        const members = Array.from({ length: 1 + (group % 7) }, (_, n) => ({
          position: 30 * group + 2 * n + 1,
          metadata: (group + n) % 4 ? undefined : { a: n % 3 ? 1 : null, c: n % 2 },
        }));
        index.setInherited(documents, shared, members);
        for (const { position, metadata } of members) {
          const item = { id: `i${position}`, position, owner: position % 5 ? 'many' : 'few' };
          documents.put(items, item);
          all.push({ ...item, metadata: { ...shared, ...metadata } });
        }
      }
    });
    for (const wanted of [{ a: 1 }, { a: 0, b: 2 }, { c: 1, a: 1, b: 0 }] as Record<string, number>[]) {
      for (const owner of [undefined, 'few']) {
        const expected = all
          .filter(({ metadata }) => Object.entries(wanted).every(([key, value]) => metadata[key] === value))
          .flatMap((item) => (owner === undefined || item.owner === owner ? item.position : []));
        const listing = {
          where: matching({ owner }),
          having: index.having(wanted),
          orderBy: ['position'],
        } as const;
        expect((await list(listing, 13)).positions).toEqual(expected);
        expect((await list({ ...listing, descending: true }, 13)).positions).toEqual(expected.toReversed());
        const summed = await storeOf().read(async (reader) => {
          const found = [];
          for await (const some of findAll(reader, items, listing)) found.push(...some);
          return found;
        });
        expect(summed.map(({ position }) => position)).toEqual(expected);
      }
    }
  });

  test('the work follows the rarest filter, and a shared key is listed once', async () => {
    const members = Array.from({ length: 1000 }, (_, n) => ({ position: 1001 + n }));
    const shared = Object.fromEntries(Array.from({ length: 64 }, (_, n) => [`k${n}`, n]));
    const changes = await project((documents) => index.setInherited(documents, shared, members));
    expect(changes.get(index.collection)?.size).toBe(64);
    await project((documents) => {
      for (let n = 1; n <= 800; n++)
        add(documents, n, n === 400 ? { common: 1, rare: 1 } : { common: 1 }, {
          owner: n === 400 ? 'few' : 'many',
        });
    });
    for (const descending of [false, true]) {
      for (const listing of [
        { having: index.having({ common: 1, rare: 1 }) },
        { having: index.having({ rare: 1 }), where: matching({ owner: 'few' }) },
        { having: index.having({ common: 1 }), where: matching({ owner: 'few' }) },
      ]) {
        const { positions, loaded } = await list({ ...listing, descending }, 10);
        expect(positions).toEqual([400]);
        expect(loaded).toBeLessThan(100);
      }
    }
  });

  test('an id or a name is found in any letter case', async () => {
    const names = ['Żółta 5%', 'Z\u0307o\u0301łta 55', 'ΟΔΟΣΤΡΩΜΑ', 'Straße', 'İstanbul'];
    await project((documents) =>
      names.forEach((name, at) =>
        add(documents, at, undefined, { searchText: searchTextOf(`Id${at}`, name) }),
      ),
    );
    const found = [];
    for (const q of ['żÓŁTA 5', 'ta 5%', 'οδος', 'STRASSE', 'istan', 'iD3', '3\nS'])
      found.push((await list({ where: matching({}, ...containing(q)) })).positions);
    expect(found).toEqual([[0, 1], [0], [2], [3], [4], [3], []]);
  });
}
