import { parseJson } from './parse-json';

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
