import { MAX_CONTAINERS, MAX_MEMBERS, parseJson } from './parse-json';

const parse = (text: string) => parseJson(Buffer.from(text));

test('a number that a double would change is never read as another number', () => {
  const { a, b, c } = parse(
    '{"a": 1.00000000000000000001, "b": 9007199254740993, "c": [1e-400]}',
  ).orThrow() as Record<string, unknown>;
  expect([a, b, c]).toEqual([Infinity, Infinity, [Infinity]]);
});

test('exact numbers, and digits inside text, are left alone', () => {
  const text = '{"a": 1.50000000000000000000, "b": 1e3, "c": "\\": 1.00000000000000000001"}';
  expect(parse(text).orThrow()).toEqual(JSON.parse(text));
});

test('broken JSON and broken UTF-8 are refused', () => {
  for (const result of [parse('{"a":'), parseJson(Buffer.from([0x22, 0xff, 0x22]))]) {
    expect(result).toMatchObject({ error: { code: 'VALIDATION_FAILED' } });
  }
});

test('containers are counted before they are built, but not brackets in text', () => {
  const lists = (count: number) =>
    `[${Array(count - 1)
      .fill('[]')
      .join()}]`;
  expect(parse(lists(MAX_CONTAINERS)).ok).toBe(true);
  expect(parse(JSON.stringify(['"', lists(MAX_CONTAINERS + 1)])).ok).toBe(true);
  expect(parse(lists(MAX_CONTAINERS + 1))).toMatchObject({
    error: { errors: [{ field: 'body', message: 'may hold at most 250000 objects and lists' }] },
  });
});

test('the keys of each object are counted before it is built, but not colons in text', () => {
  const object = (keys: number, value: unknown) =>
    JSON.stringify(Object.fromEntries(Array.from({ length: keys }, (_, index) => [`k${index}`, value])));
  expect(parse(object(MAX_MEMBERS, { inner: '\\":' })).ok).toBe(true);
  expect(parse(object(MAX_MEMBERS + 1, { inner: [] }))).toMatchObject({
    error: { errors: [{ field: 'body', message: 'may hold no object of more than 10000 keys' }] },
  });
});
