import { type Condition, satisfies } from '@daybook/kernel';
import {
  defineCollection,
  type Document,
  NO_CHECKPOINT,
  type ReadModel,
  type ReadStore,
  type Search,
} from '@daybook/read-store';
import fc from 'fast-check';
import { searchContract } from './search.contract';

interface Thing extends Document {
  position: number;
  name?: string | null;
  rank?: number;
  quantity?: string;
  features?: Record<string, string | number | boolean>;
  extra?: unknown;
}

const things = defineCollection<Thing>(
  'things',
  { position: 'sequence', name: 'text', rank: 'integer', quantity: 'decimal', features: 'map' },
  [['position'], ['name', 'position']],
);
const notes = defineCollection<Document>('notes');
const model: ReadModel = { name: 'things', version: 1, collections: [things] };
const otherModel: ReadModel = { name: 'notes', version: 1, collections: [notes] };

/** Makes an empty book, and returns a function that opens one more connection to it. */
export type NewReadStore = () => Promise<() => Promise<ReadStore>> | (() => Promise<ReadStore>);

/** What every adapter of the read store must do. */
export function readStoreContract(newStore: NewReadStore) {
  let store: ReadStore;
  let connect: () => Promise<ReadStore>;
  const opened: ReadStore[] = [];

  const checkpoint = (of = model) => store.read((reader) => reader.checkpoint(of));
  const batchOf = (from: number, documents: Thing[], deleted: string[] = []) => ({
    advances: [{ model, from, to: { position: from + 1, hash: `h${from + 1}` } }],
    changes: new Map([
      [
        things,
        new Map<string, Thing | null>([
          ...documents.map((d) => [d.id, d] as const),
          ...deleted.map((id) => [id, null] as const),
        ]),
      ],
    ]),
  });
  const put = async (documents: Thing[], deleted?: string[]) =>
    expect(await store.write(batchOf((await checkpoint()).position, documents, deleted))).toBe(true);
  const ids = async (search: Partial<Search<Thing>> = {}) =>
    (
      await store.read((reader) => reader.find(things, { orderBy: ['position'], limit: 1000, ...search }))
    ).map(({ id }) => id);
  const numbered = (fields: Partial<Thing>[]) =>
    fields.map((field, index) => ({ id: `t${index}`, position: index, ...field }));

  beforeEach(async () => {
    const open = await newStore();
    connect = async () => opened[opened.push(await open()) - 1];
    store = await connect();
    await store.prepare(model);
    await store.prepare(otherModel);
    expect(await store.lead()).toBe(true);
  });

  afterEach(async () => {
    for (const one of opened.splice(0)) await one.close();
  });

  test('documents come back as they were written, whatever their ids and keys', async () => {
    const odd = ['$x.y', '__proto__', 'A/B 7', "'; DROP TABLE things; --", 'Żółw😀', 'a', 'A'];
    const extra = JSON.parse('{"__proto__": {"$gt": 1}, "a.b": [1.5, null], "$set": "\\u0000"}');
    const documents = odd.map((id, position) => ({
      id,
      position,
      name: null,
      features: { [id]: id },
      extra,
    }));
    await put(documents);
    const other = await connect();
    const found = await other.read((reader) => reader.getMany(things, [...odd, 'absent']));
    expect(odd.map((id) => JSON.stringify(found.get(id)))).toEqual(
      documents.map((document) => JSON.stringify(document)),
    );
    expect(found.size).toBe(odd.length);
    expect(await other.read((reader) => reader.get(things, 'absent'))).toBeUndefined();
    for (const id of odd) expect(await ids({ where: { field: `features.${id}`, eq: id } })).toEqual([id]);
  });

  test('a batch replaces and deletes whole documents, and moves the checkpoint', async () => {
    expect(await checkpoint()).toEqual(NO_CHECKPOINT);
    await put(numbered([{ name: 'a', rank: 1 }, { name: 'b' }]));
    await put(numbered([{ name: 'c' }]), ['t1', 'absent']);
    expect(await store.read((reader) => reader.find(things, { orderBy: ['id'], limit: 5 }))).toEqual([
      { id: 't0', position: 0, name: 'c' },
    ]);
    expect(await ids({ where: { field: 'rank', exists: true } })).toEqual([]);
    expect([await checkpoint(), await checkpoint(otherModel)]).toEqual([
      { position: 2, hash: 'h2' },
      NO_CHECKPOINT,
    ]);
  });

  test('a batch from a stale checkpoint stores nothing, for any of its models', async () => {
    await put(numbered([{ name: 'first' }]));
    const stale = batchOf(0, numbered([{ name: 'again' }, {}]));
    const advances = [{ model: otherModel, from: 0, to: { position: 1, hash: 'h' } }, ...stale.advances];
    expect(await store.write({ ...stale, advances })).toBe(false);
    expect([
      await ids({ where: { field: 'name', eq: 'first' } }),
      await ids(),
      await checkpoint(otherModel),
    ]).toEqual([['t0'], ['t0'], NO_CHECKPOINT]);
  });

  test('a read sees one moment while batches land', async () => {
    await put(numbered([{ rank: 1 }, { rank: 1 }]));
    let written = false;
    const ranks = await store.read(async (reader) => {
      const first = await reader.get(things, 't0');
      if (!written) await put(numbered([{ rank: 2 }, { rank: 2 }]));
      written = true;
      return [first?.rank, (await reader.get(things, 't1'))?.rank, (await reader.checkpoint(model)).position];
    });
    expect(new Set(ranks).size).toBe(1);
  });

  test('another version or other keys start empty; the same layout is kept', async () => {
    await put(numbered([{}]));
    await (await connect()).prepare({ ...model });
    expect(await ids()).toEqual(['t0']);
    const next = { ...model, version: 2 };
    expect(await checkpoint(next)).toEqual(NO_CHECKPOINT);
    await store.prepare(next);
    expect([await ids(), await store.write(batchOf(0, numbered([{}])))]).toEqual([[], false]);
  });

  test('a reset empties one model only', async () => {
    await put(numbered([{}]));
    await store.write({
      advances: [{ model: otherModel, from: 0, to: { position: 5, hash: 'h' } }],
      changes: new Map([[notes, new Map([['n', { id: 'n' }]])]]),
    });
    await store.reset(model);
    expect([await ids(), await checkpoint(), await store.read((reader) => reader.count(notes))]).toEqual([
      [],
      NO_CHECKPOINT,
      1,
    ]);
    await put(numbered([{}]));
  });

  test('order is by code point, and paging goes on after the last values seen', async () => {
    await put(numbered(['b', '😀', 'B', '\uffff', 'b', 'a'].map((name) => ({ name }))));
    const orderBy = ['name', 'position'] as const;
    expect(await ids({ orderBy })).toEqual(['t2', 't5', 't0', 't4', 't3', 't1']);
    expect(await ids({ orderBy, after: ['b', 0], limit: 2 })).toEqual(['t4', 't3']);
    expect(await ids({ orderBy, after: ['b', 4], descending: true })).toEqual(['t0', 't5', 't2']);
    expect(await ids({ after: [3], where: { field: 'name', lt: 'c' } })).toEqual(['t4', 't5']);
  });

  test('sums are exact', async () => {
    const quantities = [
      '0.1',
      '0.2',
      '999999999999999999999999.9999999999',
      '999999999999999999999999.9999999999',
      '-0.0000000001',
      '-7.50',
    ];
    await put(numbered([...quantities.map((quantity) => ({ quantity })), {}]));
    const sum = async (where?: Condition) =>
      (await store.read((reader) => reader.sum(things, 'quantity', where))).toFixed();
    expect(await sum()).toBe('1999999999999999999999992.7999999997');
    expect([
      await sum({ field: 'position', lt: 2 }),
      await sum({ field: 'quantity', lt: 0 }),
      await sum({ any: [] }),
    ]).toEqual(['0.3', '-7.5000000001', '0']);
  });

  test('the widest and the deepest conditions run', async () => {
    await put(numbered([{ name: '998' }, { name: 'x' }]));
    const wide = { any: Array.from({ length: 999 }, (_, n) => ({ field: 'name', eq: n })) };
    const deep = Array.from({ length: 31 }).reduce<Condition>((not) => ({ not }), {
      field: 'name',
      eq: '998',
    });
    const listed = { field: 'name', in: Array.from({ length: 10_000 }, (_, n) => String(n)) };
    expect([await ids({ where: wide }), await ids({ where: deep }), await ids({ where: listed })]).toEqual([
      ['t0'],
      ['t1'],
      ['t0'],
    ]);
  });

  test('a condition of the longest names, each with every operator, runs', async () => {
    const name = '😀'.repeat(128);
    await put(numbered([{ features: { [name]: 5 } }, { features: { other: 5 } }]));
    const operators = { exists: true, eq: 5, gt: 4, gte: 5, lt: 6, lte: 5, in: [5, 'x'] };
    const long = Array.from({ length: 200 }, (_, n) => `${n}${'語'.repeat(4000)}`);
    const any = [...long, name].map((member) => ({ field: `features.${member}`, ...operators }));
    expect(await ids({ where: { any } })).toEqual(['t0']);
  });

  test('a text is searched for exactly what is given', async () => {
    const names = ['5% off', '55 off', 'a_c', 'abc', 'a.c', 'a*', '(\\d', 'Żółw😀', 'a\u0000b', 'a\nb', null];
    await put(numbered(names.map((name) => ({ name }))));
    for (const contains of ['%', '_', '.', '*', '(\\', 'ółw😀', 'ż', 'A', '\u0000b', '\n', 'b', ' off']) {
      const expected = names.flatMap((name, at) => (name?.includes(contains) ? `t${at}` : []));
      expect([contains, await ids({ where: { field: 'name', contains } })]).toEqual([contains, expected]);
    }
  });

  test('a search ends with the document that passes its size, and says so', async () => {
    await put(numbered(Array(6).fill({ extra: 'ż'.repeat(500) })));
    const within = async (maxBytes: number) => {
      const search = { orderBy: ['position'], limit: 10, maxBytes } as const;
      const found = await store.read((reader) => reader.find(things, search));
      return [found.length, found.isCut ?? false];
    };
    expect([await within(1), await within(2500), await within(10_000)]).toEqual([
      [1, true],
      [3, true],
      [6, false],
    ]);
  });

  test('a range of one key comes in the order of another, however few are in it', async () => {
    await put(
      numbered(Array.from({ length: 1100 }, (_, n) => ({ name: n % 1090 < 3 ? `z${9999 - n}` : 'a' }))),
    );
    const where = { field: 'name', gte: 'z' };
    expect(await ids({ where, after: [1], limit: 3 })).toEqual(['t2', 't1090', 't1091']);
    expect(await ids({ where, after: [1091], limit: 3, descending: true })).toEqual(['t1090', 't2', 't1']);
  });

  searchContract(() => store);

  test('a condition finds and counts what it does in memory', async () => {
    const texts = [
      '',
      '7',
      '007',
      '7.0',
      '-7',
      '10',
      '9',
      '1e1',
      'true',
      'Black',
      'black',
      '$gt',
      'a\u0000b',
      '😀',
      '\uffff',
      '2024-01-01',
    ];
    const scalars = [...texts, 7, -7, 0, 9.5, 10, 1e21, true, false];
    const decimals = ['0', '7', '-7', '9.5', '10.00', '-0.0000000001', '1000000000000000000000'];
    const documents = numbered(
      Array.from({ length: 60 }, (_, i) => ({
        name: i % 7 ? texts[i % texts.length] : null,
        rank: i % 5 ? (i % 12) - 1 : undefined,
        quantity: i % 9 ? decimals[i % decimals.length] : undefined,
        features:
          i % 11
            ? {
                'a.b': scalars[i % scalars.length],
                ...(i % 2 ? { $c: scalars[(i * 7) % scalars.length] } : {}),
              }
            : undefined,
      })),
    );
    await put(documents);
    const operand = fc.constantFrom<unknown>(...scalars, { amount: '7.00', currency: 'PLN' });
    const field = fc.constantFrom(
      'name',
      'rank',
      'quantity',
      'features.a.b',
      'features.$c',
      'features.constructor',
    );
    const operator = fc.oneof(
      fc.tuple(fc.constantFrom('eq', 'gt', 'gte', 'lt', 'lte'), operand),
      fc.tuple(fc.constant('in'), fc.array(operand, { maxLength: 4 })),
      fc.tuple(fc.constant('exists'), fc.boolean()),
    );
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 3 },
        {
          weight: 4,
          arbitrary: fc
            .tuple(field, fc.array(operator, { minLength: 1, maxLength: 2 }))
            .map(([name, operators]) => ({ field: name, ...Object.fromEntries(operators) })),
        },
        fc.record({ not: tie('condition') }),
        fc.record({ all: fc.array(tie('condition'), { maxLength: 3 }) }),
        fc.record({ any: fc.array(tie('condition'), { maxLength: 3 }) }),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(condition as fc.Arbitrary<Condition>, async (where) => {
        const expected = documents.filter((document) => satisfies(document, where)).map(({ id }) => id);
        expect(await ids({ where })).toEqual(expected);
        expect(await store.read((reader) => reader.count(things, where))).toBe(expected.length);
      }),
      { seed: 1, numRuns: 600 },
    );
  });
}
